import type * as t from "@babel/types";
import { constructorOf, type FieldNode, keyOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import type { Editor } from "../editing/editor.js";
import { indented } from "../editing/style.js";
import type { Injectable, Injection } from "../model.js";
import { ownStateOf } from "./own-state.js";
import { bindingOf, hasDefault } from "./read.js";

/** The name of the member that fills a parameter or a field. None if no module ever builds the class. */
export type MemberOf = (injection: Injection) => string | undefined;

/** Turns a class that has the old library's decorators into a component. */
export function writeComponent(editor: Editor, injectable: Injectable, memberOf: MemberOf): void {
  const { at, decorators, parameters = [], fields } = injectable;
  const { text } = editor;
  const delayed = parameters.filter(({ isDelayed }) => isDelayed);
  const isInDelayed = (node: t.Node): boolean =>
    delayed.some((each) => editor.file.ancestorsOf(node).includes(each.at.node));
  const replaced = decorators.find(({ node }) => at.node.decorators?.includes(node))?.node;
  const component = `@${editor.ours("component")}`;

  if (replaced) text.replace(replaced, component);
  else decorate(editor, at.node, component);
  for (const { node } of decorators) if (node !== replaced && !isInDelayed(node)) text.removeLeading(node);
  for (const each of [...parameters, ...fields])
    if (!delayed.includes(each)) writeLookup(editor, each, memberOf(each));
  for (const { at: field } of fields) writeDeclare(editor, field.node as t.ClassProperty);
  for (const field of ownStateOf(at)) writeInitializer(editor, field);
  if (delayed.length > 0) moveToFields(editor, injectable, delayed, memberOf);
}

/** Gives a class the method that `dispose` looks for. It calls the methods that the old injector called. */
export function writeDisposeMethod(editor: Editor, node: t.Class, methods: readonly string[]): void {
  const { text, style } = editor;
  const last = node.body.body.at(-1);
  const outer = text.indentAt(node.body.end! - 1);
  const calls = methods.map((name) => `await this${accessOf(editor, name)}()${style.end}`).join("\n");
  const method = `async [Symbol.asyncDispose]() {\n${indented(calls, style.indent)}\n}`;
  const lines = indented(
    method,
    last && text.startsLine(last.start!) ? text.indentAt(last.start!) : outer + style.indent,
  );
  const brace = node.body.end! - 1;
  if (text.startsLine(brace)) text.insert(text.lineStartOf(brace), `${last ? "\n" : ""}${lines}\n`);
  else
    text.replace(
      { start: text.original.slice(0, brace).trimEnd().length, end: brace + 1 },
      `\n${lines}\n${outer}}`,
    );
}

/** `.name`, or `["name"]`. The second form also reaches a private member. */
export function accessOf({ style }: Editor, name: string, isPrivate = false): string {
  return !isPrivate && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)
    ? `.${name}`
    : `[${style.quote(name)}]`;
}

function decorate({ file, text }: Editor, node: t.Class, decorator: string): void {
  const parent = file.parentOf(node)!;
  const start = Math.min(node.start!, parent.type.startsWith("Export") ? parent.start! : Infinity);
  text.insert(start, text.startsLine(start) ? `${decorator}\n${text.indentAt(start)}` : `${decorator} `);
}

/** The type of an injection, with a `Lookup` around it. None if its own name leads to the member. */
function lookupOf(editor: Editor, injection: Injection, member: string | undefined): string | undefined {
  const binding = bindingOf(injection.at.node);
  const name = binding.type === "ClassProperty" ? keyOf(binding) : (binding as t.Identifier).name;
  if (member === undefined || hasDefault(injection) || name === member || name === `_${member}`)
    return undefined;
  const type = injection.type ? editor.file.textOf(injection.type.node) : "any";
  return `${editor.ours("Lookup")}<${type}, ${editor.style.quote(member)}>`;
}

function writeLookup(editor: Editor, injection: Injection, member: string | undefined): void {
  const binding = bindingOf(injection.at.node);
  const lookup = lookupOf(editor, injection, member);
  if (injection.type) {
    if (lookup) editor.text.replace(injection.type.node, lookup);
  } else if (binding.type === "ClassProperty")
    editor.text.insert(endOfName(editor, binding), `: ${lookup ?? "any"}`);
  else if (lookup) editor.text.insert(binding.end!, `: ${lookup}`);
}

function writeDeclare({ text }: Editor, field: t.ClassProperty): void {
  const last = field.decorators!.at(-1)!;
  // TypeScript does not allow `declare` beside `override`, and the field is open without it.
  if (field.declare || field.override) return;
  text.insert(last.end! + text.matchAt(last.end!, /(\s|\/\/.*|\/\*[^]*?\*\/)*/y).length, "declare ");
  removeDefinite(text, field);
}

/** `undefined!` fits every type, as the value of a field without an initializer did. */
function writeInitializer(editor: Editor, field: FieldNode): void {
  const { text } = editor;
  const type = typeOf(field.typeAnnotation);
  const parts = type?.type === "TSUnionType" ? type.types : [type];
  const allowsUndefined =
    parts.some((part) => !part || /^TS(Undefined|Any|Unknown)Keyword$/.test(part.type)) ||
    (field.optional && !editor.options.exactOptionalPropertyTypes);
  removeDefinite(text, field);
  text.insert(
    type?.end ?? endOfName(editor, field),
    `${type ? "" : ": any"} = undefined${allowsUndefined ? "" : "!"}`,
  );
}

function endOfName({ text }: Editor, { key }: FieldNode): number {
  return key.end! + text.matchAt(key.end!, /\s*[?!]/y).length;
}

function removeDefinite(text: Editor["text"], { key }: FieldNode): void {
  text.remove({ start: key.end!, end: key.end! + text.matchAt(key.end!, /\s*!/y).length });
}

/** Fields are filled at their first read, so they can form a cycle that parameters cannot. */
function moveToFields(
  editor: Editor,
  { at }: Injectable,
  delayed: readonly Injection[],
  memberOf: MemberOf,
): void {
  const { text, style, file } = editor;
  const constructor = constructorOf(at.node)!;
  const fields = delayed.map((injection) => {
    const { accessibility, readonly } = injection.at.node as t.TSParameterProperty;
    const { name, optional } = bindingOf(injection.at.node) as t.Identifier;
    const type =
      lookupOf(editor, injection, memberOf(injection)) ??
      (injection.type ? file.textOf(injection.type.node) : "any");
    const words = ["declare", accessibility, readonly && "readonly", `${name}${optional ? "?" : ""}:`, type];
    return words.filter(Boolean).join(" ") + style.end;
  });
  const indent = text.indentAt(constructor.start!);
  const isEmpty =
    delayed.length === constructor.params.length && /^\{\s*\}$/.test(file.textOf(constructor.body));
  if (isEmpty) return text.replace(constructor, fields.join(`\n${indent}`));
  const previous = at.node.body.body[at.node.body.body.indexOf(constructor) - 1];
  const end = previous?.end ?? at.node.body.start! + 1;
  const lines = fields.map((field) => `\n${indent}${field}`).join("");
  text.insert(end + text.matchAt(end, /[ \t]*\/\/.*/y).length, previous ? lines : `${lines}\n`);
  const spans = constructor.params.map((param) => ({
    param,
    start: Math.min(param.start!, (param as t.TSParameterProperty).decorators?.[0]?.start ?? Infinity),
    end: param.end!,
  }));
  text.removeItems(
    spans,
    new Set(spans.filter(({ param }) => delayed.some((each) => each.at.node === param))),
  );
}
