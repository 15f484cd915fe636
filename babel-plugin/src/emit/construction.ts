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
  const variables = filled.map(({ name }, index) =>
    name === undefined ? undefined : `argument${index + 1}`,
  );
  const isSubclass = b.binary(b.index(b.self(), output.runtime("self")), "!==", b.self());
  const building = [
    b.declare(
      "const",
      "self",
      b.construct(
        b.self(),
        variables.map((variable) => (variable ? b.name(variable) : output.undefined())),
      ),
    ),
    b.run(b.assign(b.index(b.name("self"), output.runtime("owner")), b.name("owner"))),
  ];
  const method = (body: t.Statement[]): t.ClassMethod =>
    b.method(output.runtime("build"), ["owner", "slot"], b.block(body), true);
  if (filled.length === 0) return method([b.when(isSubclass, b.give()), ...building, b.give(b.name("self"))]);

  const asking = filled.flatMap((parameter, index) => ask(parameter, variables[index], output));
  return method([
    b.when(b.logical(isSubclass, "||", b.not(output.call("descend", []))), b.give()),
    b.attempt(
      [
        b.declare("let", "from"),
        ...asking,
        ...building,
        b.run(output.call("ascend", [])),
        b.give(b.name("self")),
      ],
      "error",
      b.raise(output.call("unwind", [b.name("error"), b.name("slot")])),
    ),
  ]);
}

/** Climbs to the nearest owner that has a parameter's name, and reads it. */
function ask({ name, annotation }: Parameter, variable: string | undefined, output: Output): t.Statement[] {
  if (name === undefined || variable === undefined) return [];
  const from = (): t.Expression => b.name("from");
  const has = (key: string): t.Expression => b.binary(b.string(key), "in", from());
  const declare = (answer: t.Expression): t.Statement =>
    b.declare("const", variable, output.call("inject", [b.name("owner"), b.self(), b.string(name), answer]));
  const keys = inlineKeysOf(name, annotation);
  const [first, second] = keys;
  if (first === undefined) return [declare(output.runtime("absent"))];
  const lacks = keys.reduce((test, key) => b.logical(test, "&&", b.not(has(key))), from());
  const last = b.member(from(), second ?? first, true);
  return [
    b.loop(
      b.assign(from(), b.name("owner")),
      lacks,
      null,
      b.run(b.assign(from(), b.index(from(), output.runtime("owner")))),
    ),
    declare(
      second === undefined
        ? last
        : b.conditional(b.logical(from(), "&&", has(first)), b.member(from(), first), last),
    ),
  ];
}
