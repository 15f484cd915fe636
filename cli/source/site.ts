import type * as t from "@babel/types";
import type { Place } from "../../babel-plugin/src/model.js";
import { placeOf, walk } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import { shownPath } from "../paths.js";
import type { Source } from "./source.js";

/** A range in a file. The end is exclusive. `start` and `end` are offsets in UTF-16 units. */
export interface Site extends Place {
  readonly source: Pick<Source, "path" | "text">;
  readonly endLine: number;
  readonly endColumn: number;
  readonly start: number;
  readonly end: number;
}

export function siteOf(source: Source, node: t.Node): Site {
  const { line, column } = placeOf(node);
  const start = node.start!;
  // A parameter's node includes its type, and a class's node its body, so only the first word is taken.
  if (node.type === "Identifier" || node.type === "ClassDeclaration" || node.type === "ClassExpression") {
    const length = /^@?[\p{ID_Continue}$\\]*/u.exec(source.text.slice(start, node.end!))![0].length;
    return { source, line, column, endLine: line, endColumn: column + length, start, end: start + length };
  }
  const last = node.loc!.end;
  return { source, line, column, endLine: last.line, endColumn: last.column + 1, start, end: node.end! };
}

const nodesByPlace = new WeakMap<t.Program, ReadonlyMap<string, t.Node>>();

/** The name, decorator, type or argument that begins at a place which the plugin reports. */
export function siteAt(source: Source, place: Place): Site {
  const keyOf = ({ line, column }: Place): string => `${line}:${column}`;
  const nodes = remember(nodesByPlace, source.program, () => {
    const outermost = new Map<string, t.Node>();
    walk(source.program, (node) => {
      const isContainer = /^(Program|Class|Export|TSDeclareMethod|TSParameterProperty|TSUnionType)/.test(
        node.type,
      );
      if (!isContainer) remember(outermost, keyOf(placeOf(node)), () => node);
    });
    return outermost;
  });
  return siteOf(source, nodes.get(keyOf(place)) ?? source.program);
}

export function shownSite({ source, line, column }: Site): string {
  return `${shownPath(source.path)}:${line}:${column}`;
}
