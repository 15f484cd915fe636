import type * as t from "@babel/types";
import { remember } from "../../maps.js";
import { type Comments, commentsOf } from "./comments.js";
import type { Editor } from "./editor.js";
import { indented } from "./style.js";

const predecessors = new WeakMap<t.Node, Map<t.Node, t.Node | undefined>>();

/** The comments of a statement, an item of an array, or a property of an object literal. */
export function commentsAt({ file, text }: Editor, node: t.Node): Comments {
  const list = file.parentOf(node)!;
  const items =
    list.type === "ArrayExpression"
      ? list.elements.filter((item) => !!item)
      : list.type === "ObjectExpression"
        ? list.properties
        : "body" in list && Array.isArray(list.body)
          ? list.body
          : undefined;
  if (!items) return commentsOf(text, node, node.start!);
  const previous = remember(
    predecessors,
    list,
    () => new Map(items.map((item, index) => [item, items[index - 1]])),
  ).get(node);
  const top =
    list.type === "Program" ? ((list.directives.at(-1) ?? list.interpreter)?.end ?? 0) : list.start! + 1;
  const start = Math.min(node.start!, firstDecoratorOf(node)?.start ?? Infinity);
  return commentsOf(
    text,
    { start, end: list.type.endsWith("Expression") ? text.withComma(node).end! : node.end! },
    previous?.end ?? top,
  );
}

/** Removes a statement with its comments and the blank lines above it, and gives the comments. */
export function cutStatement(editor: Editor, statement: t.Node): Comments {
  const comments = commentsAt(editor, statement);
  editor.text.remove(comments.span);
  return comments;
}

/** Adds code on the lines after a statement, which may have been removed. */
export function insertBelow(editor: Editor, statement: t.Node, code: string, gap = "\n\n"): void {
  const { text } = editor;
  text.insert(commentsAt(editor, statement).span.end!, gap + indented(code, text.indentAt(statement.start!)));
}

/** Adds code above a statement and its comments. */
export function insertAbove(editor: Editor, statement: t.Node, code: string): void {
  const { text } = editor;
  const { span, followsBlankLine } = commentsAt(editor, statement);
  const lines = indented(code, text.indentAt(statement.start!));
  const isFirst = span.start === 0 || text.original[span.start! - 1] === "{";
  if (span.start === 0) text.insert(0, `${lines}\n\n`);
  else text.insert(span.start!, `${isFirst ? "\n" : "\n\n"}${lines}${followsBlankLine ? "" : "\n"}`);
}

function firstDecoratorOf(node: t.Node): t.Node | undefined {
  const declaration = "declaration" in node && node.declaration ? node.declaration : node;
  return declaration.type === "ClassDeclaration" ? declaration.decorators?.[0] : undefined;
}
