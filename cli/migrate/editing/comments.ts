import type * as t from "@babel/types";
import { forEachChild } from "../../../babel-plugin/src/syntax.js";
import { dedented } from "./style.js";
import type { Span, Text } from "./text.js";

/** The comments that belong to a statement or a list item, and move with it. */
export interface Comments {
  /** Whole lines, without indentation. */
  readonly above: string;
  /** What follows it on its last line. */
  readonly beside: string;
  readonly followsBlankLine: boolean;
  /** From the end of the line before it and its comments, to the end of the comment beside it. */
  readonly span: Span;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** `after` is where the code before the item ends. */
export function commentsOf(text: Text, item: Span, after: number): Comments {
  const beside = text.matchAt(item.end!, /[ \t]*(\/\/.*|\/\*.*?\*\/(?=[ \t]*\r?\n))/y);
  const rest = after === 0 ? "" : text.matchAt(after, /[ \t,;]*(\/\/.*|\/\*.*?\*\/)?/y).trimEnd();
  const start = Math.min(after + rest.length, item.start!);
  const gap = text.original.slice(start, item.start!);
  return {
    above: dedented(gap, text.indentAt(item.start!)).trim(),
    beside,
    followsBlankLine: /^[ \t]*\r?\n[ \t]*\r?\n/.test(gap),
    span: { start, end: item.end! + beside.length },
  };
}

/** Adds the comments inside a node to those above it. `copied` are the parts that take their comments along. */
export function withInnerComments(
  text: Text,
  comments: Comments,
  node: t.Node,
  copied: readonly t.Node[],
): Comments {
  const skipped: t.Node[] = [];
  const visit = (part: t.Node): void => {
    if (copied.includes(part) || part.type.endsWith("Literal")) skipped.push(part);
    else forEachChild(part, visit);
  };
  visit(node);
  const edges = [
    node.start!,
    ...skipped.flatMap(({ start, end }) => [start!, end!]).toSorted((a, b) => a - b),
    node.end!,
  ];
  const inner = edges.flatMap(
    (start, index) => (index % 2 === 0 && text.original.slice(start, edges[index + 1]).match(COMMENT)) || [],
  );
  return { ...comments, above: [comments.above, ...inner].filter(Boolean).join("\n") };
}
