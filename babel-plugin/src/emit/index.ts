import type * as t from "@babel/types";
import { firstImport, pruneImports } from "../imports.js";
import { type Class, type Decorator, type File, takesPart } from "../model.js";
import type { Options } from "../options.js";
import { type FieldNode, walk } from "../syntax.js";
import { getterBody, setterBody } from "./accessors.js";
import * as b from "./build.js";
import { dropSharedComments, keepComments } from "./comments.js";
import { fillParameters, stateField } from "./construction.js";
import { description } from "./description.js";
import { Output } from "./output.js";
import { hasState, type Plan, plan, type Wired } from "./plan.js";

type Element = t.ClassBody["body"][number];

/** Rewrites a file whose model is valid. Tells whether there was anything to rewrite. */
export function emit(program: t.Program, file: File, options: Options): boolean {
  const compiled = file.classes.filter(
    (type) => takesPart(type) || type.members.some(({ role }) => role === "cached"),
  );
  if (compiled.length === 0) return false;
  // Names are handed out in an order that does not depend on how a compiler walks its tree.
  compiled.sort((left, right) => (left.node.end ?? 0) - (right.node.end ?? 0));
  const output = new Output(program, file, firstImport(program, options));
  program.body.forEach(dropSharedComments);
  for (const type of compiled) {
    const statement = program.body[type.statement]!;
    const isExported = "declaration" in statement && statement.declaration === type.node;
    keepComments(isExported ? statement : type.node, type.decorators);
    emitClass(type, output);
  }
  output.addTo(program);
  pruneImports(program, options);
  return true;
}

function emitClass(type: Class, output: Output): void {
  const { node } = type;
  const planned = plan(type, output);
  const preamble: Element[] = description(planned, output);
  if (hasState(type)) preamble.push(stateField(planned, output));
  if (takesPart(type)) fillParameters(type, output);
  node.body.body.forEach(dropSharedComments);
  const elements = node.body.body.map((element) => [element]);
  for (const field of planned.wired.values()) {
    const { index } = field.member;
    elements[index] = accessors(node.body.body[index] as FieldNode | t.ClassMethod, field, planned, output);
  }
  // Babel 7 refuses `declare` fields unless it is told to allow them, and they mean nothing now.
  for (const { index, role, isDeclared } of takesPart(type) ? type.members : []) {
    if (isDeclared && role === "plain" && !(node.body.body[index] as FieldNode).decorators?.length)
      elements[index] = [];
  }
  node.body.body = [...preamble.map((element) => locate(element, node.id ?? node.body)), ...elements.flat()];
  node.decorators = without(node.decorators, type.decorators);
}

function accessors(
  original: FieldNode | t.ClassMethod,
  field: Wired,
  planned: Plan,
  output: Output,
): Element[] {
  const { key, leadingComments = null, trailingComments = null } = original;
  const getter = locate(b.accessor("get", key, getterBody(field, planned, output)), key);
  getter.decorators = without(original.decorators, field.member.decorators);
  getter.leadingComments = [...(leadingComments ?? []), ...(key.leadingComments ?? [])];
  keepComments(getter, field.member.decorators);
  const elements: Element[] = [getter];
  if (field.member.isPrivate) elements.push(locate(b.accessor("set", key, setterBody(field, output)), key));
  if (field.member.role === "cached")
    elements.push(locate(b.method(b.name(field.symbol!), (original as t.ClassMethod).body), key));
  elements.at(-1)!.trailingComments = trailingComments;
  return elements;
}

/** Maps generated code to the source that it stands for. */
function locate<T extends t.Node>(generated: T, { loc = null }: t.Node): T {
  walk(generated, (node) => (node.loc ??= loc));
  return generated;
}

/** `null` rather than an empty list, which would still make a decorator transform wrap the class. */
function without(all: t.Decorator[] | null | undefined, ours: readonly Decorator[]): t.Decorator[] | null {
  const rest = (all ?? []).filter((decorator) => !ours.some(({ node }) => node === decorator));
  return rest.length > 0 ? rest : null;
}
