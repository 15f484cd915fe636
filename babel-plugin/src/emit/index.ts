import type * as t from "@babel/types";
import { type Class, type Decorator, decoratorOf, type File, takesPart } from "../model.js";
import type { FieldNode } from "../syntax.js";
import { getterOf, setterOf } from "./accessors.js";
import * as b from "./build.js";
import { dropSharedComments, keepComments } from "./comments.js";
import { removeParameterMarkers, stateField } from "./construction.js";
import { description } from "./description.js";
import { locate } from "./locate.js";
import { Output } from "./output.js";
import { type Field, type Plan, plan } from "./plan.js";

type Element = t.ClassBody["body"][number];

/** Rewrites a file whose model is valid. Tells whether there was anything to rewrite. */
export function emit(program: t.Program, file: File, firstImport: number): boolean {
  const compiled = file.classes.filter(
    (type) => takesPart(type) || type.members.some(({ role }) => role === "cached"),
  );
  if (compiled.length === 0) return false;
  // Names are handed out in an order that does not depend on how a compiler walks its tree.
  compiled.sort((left, right) => (left.node.end ?? 0) - (right.node.end ?? 0));
  const output = new Output(program, firstImport);
  program.body.forEach(dropSharedComments);
  for (const type of compiled) {
    const statement = program.body[type.statement]!;
    const isExported = "declaration" in statement && statement.declaration === type.node;
    keepComments(isExported ? statement : type.node, type.decorators);
    emitClass(type, output);
  }
  output.addTo(program);
  return true;
}

function emitClass(type: Class, output: Output): void {
  const { node } = type;
  const planned = plan(type, output);
  const preamble: Element[] = description(planned, output);
  if (planned.fields.length > 0 || decoratorOf(type, "module")) preamble.push(stateField(planned, output));
  removeParameterMarkers(type);
  node.body.body.forEach(dropSharedComments);
  const elements = node.body.body.map((element) => [element]);
  for (const field of planned.fields) {
    const { index } = field.member;
    elements[index] = accessors(node.body.body[index] as FieldNode | t.ClassMethod, field, planned, output);
  }
  // Babel 7 refuses `declare` fields unless it is told to allow them, and they mean nothing now.
  for (const { index, role, isDeclared } of takesPart(type) ? type.members : []) {
    if (isDeclared && role === "plain" && !(node.body.body[index] as FieldNode).decorators?.length)
      elements[index] = [];
  }
  node.body.body = [
    ...preamble.map((element) => locate(element, node.id?.loc ? node.id : node.body)),
    ...elements.flat(),
  ];
  node.decorators = without(node.decorators, type.decorators);
}

function accessors(
  original: FieldNode | t.ClassMethod,
  field: Field,
  planned: Plan,
  output: Output,
): Element[] {
  const { key, leadingComments = null, trailingComments = null } = original;
  const getter = locate(getterOf(field, key, planned, output), key);
  getter.decorators = without(original.decorators, field.member.decorators);
  getter.leadingComments = [...(leadingComments ?? []), ...(key.leadingComments ?? [])];
  keepComments(getter, field.member.decorators);
  const elements: Element[] = [getter];
  if (field.member.isPrivate) elements.push(locate(setterOf(field, key, planned, output), key));
  if (field.member.role === "cached")
    elements.push(locate(b.method(b.name(field.symbol!), (original as t.ClassMethod).body), key));
  elements.at(-1)!.trailingComments = trailingComments;
  return elements;
}

/** `null` rather than an empty list, which would still make a decorator transform wrap the class. */
function without(all: t.Decorator[] | null | undefined, ours: readonly Decorator[]): t.Decorator[] | null {
  const rest = (all ?? []).filter((decorator) => !ours.some(({ node }) => node === decorator));
  return rest.length > 0 ? rest : null;
}
