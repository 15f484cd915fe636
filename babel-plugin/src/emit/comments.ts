import type * as t from "@babel/types";
import type { Decorator } from "../model.js";

/**
 * Babel attaches a comment between two nodes to both. If code were inserted between them, the comment would be
 * printed after the first. So the first node keeps only the comments on its own line, and the second the rest.
 */
export function dropSharedComments(node: t.Node, index: number, siblings: readonly t.Node[]): void {
  const next = siblings[index + 1];
  if (!next?.leadingComments || !node.trailingComments) return;
  const own = node.trailingComments.filter(
    ({ loc }) => loc?.start.line === node.loc?.end.line && loc?.end.line !== next.loc?.start.line,
  );
  node.trailingComments = own;
  next.leadingComments = next.leadingComments.filter((comment) => !own.includes(comment));
}

/** Moves the comments around decorators that are removed to what they decorated. */
export function keepComments(owner: t.Node, removed: readonly Decorator[]): void {
  const comments = removed.flatMap(({ node }) => [
    ...(node.leadingComments ?? []),
    ...(node.trailingComments ?? []),
  ]);
  if (comments.length === 0) return;
  const all = new Set([...(owner.leadingComments ?? []), ...comments]);
  owner.leadingComments = [...all].toSorted((a, b) => a.start! - b.start!);
}
