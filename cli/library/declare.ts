import type * as t from "@babel/types";
import type { Annotation, Argument, Class, Decorator, Marker, Member } from "../../babel-plugin/src/model.js";
import { walk } from "../../babel-plugin/src/syntax.js";
import { parse } from "../source/parse.js";
import { readSource } from "../source/read.js";
import type { Source } from "../source/source.js";
import type { Asker, Description, Field } from "./description.js";

// A declaration file has a class's types, and its description has the wiring. Together they make the model
// that the source code would have given.

/** A declaration file, read as if its classes had code. */
export function readDeclarations(path: string, text: string): Source {
  const program = parse(path, text);
  walk(program, (node) => {
    if (node.type === "ClassDeclaration" || node.type === "TSModuleDeclaration") node.declare = false;
    if (node.type === "TSDeclareMethod" && node.kind === "constructor")
      Object.assign(node, {
        type: "ClassMethod",
        body: { type: "BlockStatement", body: [], directives: [] },
      });
  });
  return readSource(path, "declared", text, program);
}

/** A file that has only the names of one described class. */
export function readUntyped(description: Description): Source {
  const { file, fields, parameters, isDerived, isModule } = description;
  const members = fields.map(({ name }) => `${JSON.stringify(name)};`).join(" ");
  const constructor = parameters ? `constructor(${parameters.map(({ name }) => name).join(", ")}) {}` : "";
  const text = `class Compiled { ${members} ${constructor} }`;
  const source = readSource(file, "untyped", text, parse("compiled.ts", text));
  // Nothing tells its plain members, which a module offers and a base may be.
  const hasPlainBase = description.forwards.some(([base]) => !fields.some(({ name }) => name === base));
  const model = {
    ...described(source.model.classes[0]!, description),
    isDerived: isDerived || isModule || hasPlainBase,
  };
  return { ...source, model: { ...source.model, classes: [model] } };
}

/** A declared class with its wiring. One that has no description is plain, and has all its values. */
export function described(type: Class, description: Description | undefined): Class {
  const fields = new Map(description?.fields.map((field) => [field.name, field]));
  return {
    ...type,
    name: description?.name ?? type.name,
    decorators: description ? decoratorsOf(type, description) : [],
    members: type.members.flatMap((member) => {
      const field = member.isStatic ? undefined : fields.get(member.name ?? "");
      // `#private;` stands for all such members.
      if (member.isPrivate) return [];
      return [field ? wired(member, field) : { ...member, role: "plain", isEmpty: false, isDeclared: false }];
    }),
    parameters: type.parameters?.map((parameter) => {
      const asker = description?.parameters?.find(({ name }) => name === parameter.name);
      if (!asker)
        return {
          ...parameter,
          name: undefined,
          isRequired: parameter.isRequired && !description?.parameters,
        };
      return {
        ...parameter,
        isOptional: asker.isOptional,
        annotation: annotationOf(parameter.annotation, asker, type),
      };
    }),
  };
}

function decoratorsOf({ place, node }: Class, description: Description): Decorator[] {
  const { isModule, strategy, forwards, takesPart } = description;
  const decorator = (name: Decorator["name"], ...args: Argument[]): Decorator => ({
    name,
    place,
    args,
    node: node as t.Node as t.Decorator,
  });
  const text = (value: string): Argument => ({ place, kind: "string", value });
  return [
    ...(isModule
      ? [decorator("module", strategy === undefined ? { place, kind: "other" } : text(strategy))]
      : []),
    ...(!isModule && takesPart ? [decorator("component")] : []),
    ...forwards
      .toReversed()
      .map(([base, value]) =>
        decorator("lawOfDemeter", text(base), { place, kind: "object", entries: [{ key: "prefix", value }] }),
      ),
  ];
}

function wired(member: Member, field: Field): Member & { isAwaited: boolean } {
  const annotation = annotationOf(member.annotation, field, member);
  const { place } = member;
  const flags = { Transient: field.isTransient, Local: field.isLocal, Eager: field.isEager };
  const markers = (["Transient", "Local", "Eager"] as const).flatMap((name): Marker[] =>
    flags[name] ? [{ name, place, arity: 1 }] : [],
  );
  const isShown = !field.isList || annotation.target?.kind === "list";
  const target = isShown
    ? annotation.target
    : ({ kind: "list", elements: field.builds.map(() => ({ kind: "typeOnly", place }) as const) } as const);
  return {
    ...member,
    isAwaited: field.isAwaited,
    role: field.role,
    isOptional: field.isOptional,
    annotation: { ...annotation, target, markers: [...annotation.markers, ...markers] },
  };
}

/** A private member is declared without its type, and so without its markers. */
function annotationOf(
  written: Annotation | undefined,
  { lookup, isCurrent }: Asker & Partial<Pick<Field, "isCurrent">>,
  { place }: Pick<Member, "place">,
): Annotation {
  return {
    includesUndefined: false,
    strays: [],
    target: undefined,
    ...written,
    markers: [
      ...(written?.markers ?? []),
      ...(lookup === false ? [] : [{ name: isCurrent ? "Current" : "Lookup", place, arity: 1 } as const]),
    ],
    lookupName: typeof lookup === "string" ? { place, kind: "string", value: lookup } : undefined,
  };
}
