import type * as t from "@babel/types";
import { type Class, type Parameter, takesPart } from "../model.js";
import { constructorOf } from "../syntax.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { inlineKeysOf, type Plan } from "./plan.js";

/** The owner and the slots, declared first so that every instance has one shape. */
export function instanceFields({ type, wired }: Plan, output: Output): t.ClassProperty[] {
  // A superclass's constructor may already have filled them.
  const current = (key: t.Expression): t.Expression => b.index(b.self(), key);
  // SWC resets the fields of a class with parameter properties before it runs their initializers.
  const declared = type.isDerived && type.properties.length > 0 ? [] : wired;
  const slots = declared.map(({ slot }) =>
    b.field(b.name(slot), type.isDerived ? current(b.name(slot)) : output.undefined()),
  );
  if (!takesPart(type)) return slots;
  const adopted = output.call("adopt", [b.self()]);
  const owner = type.isDerived ? b.logical(current(output.runtime("owner")), "??", adopted) : adopted;
  return [b.field(output.runtime("owner"), owner), ...slots];
}

/** `constructor(db)` becomes `constructor(db = di.argument(new.target, "db"))`. */
export function fillParameters(type: Class, output: Output): void {
  const constructor = constructorOf(type.node);
  if (!constructor) return;
  // Not allowed beside defaults, and a class is strict anyway.
  constructor.body.directives = constructor.body.directives.filter(
    ({ value }) => value.value !== "use strict",
  );
  const fill = (node: t.Identifier, index: number): t.AssignmentPattern => {
    node.optional = null;
    // A marker that stayed would be refused if the output were compiled again.
    if (type.parameters?.[index]?.annotation?.markers.length) node.typeAnnotation = null;
    const right = output.call("argument", [b.newTarget(), b.string(node.name)]);
    const { decorators = null, loc = null } = node;
    node.decorators = null;
    return { type: "AssignmentPattern", left: node, right, decorators, loc };
  };
  constructor.params = constructor.params.map((node, index) => {
    if (node.type === "TSParameterProperty" && node.parameter.type === "Identifier")
      node.parameter = fill(node.parameter, index);
    return node.type === "Identifier" ? fill(node, index) : node;
  });
}

/** `static [di.build](owner, slot)`, the short way to build an inert class. */
export function builder(type: Class, output: Output): t.ClassMethod {
  const parameters = type.parameters ?? [];
  const filled = parameters.slice(0, parameters.findLastIndex(({ name }) => name !== undefined) + 1);
  const isSubclass = b.binary(b.index(b.self(), output.runtime("self")), "!==", b.self());
  const body = [
    b.when(isSubclass, b.give()),
    b.declare(
      "const",
      "self",
      b.construct(
        b.self(),
        filled.map((parameter) => argumentFor(parameter, output)),
      ),
    ),
    b.run(b.assign(b.index(b.name("self"), output.runtime("owner")), b.name("owner"))),
    b.give(b.name("self")),
  ];
  return b.method(output.runtime("build"), ["owner", "slot"], b.block(body), true);
}

function argumentFor({ name, annotation }: Parameter, output: Output): t.Expression {
  if (name === undefined) return output.undefined();
  const answer = inlineKeysOf(name, annotation).reduceRight(
    (otherwise, key) =>
      b.conditional(b.binary(b.string(key), "in", b.name("from")), b.member(b.name("from"), key), otherwise),
    output.runtime("absent"),
  );
  return output.call("inject", [
    b.name("owner"),
    b.name("slot"),
    b.self(),
    b.string(name),
    b.arrow(["from"], answer),
  ]);
}
