import { relative, sep } from "node:path";
import type * as t from "@babel/types";
import type { Place } from "../../babel-plugin/src/model.js";
import { placeOf } from "../../babel-plugin/src/syntax.js";
import type { Source } from "./index.js";

/** A place in a file. */
export interface Site extends Place {
  readonly source: Source;
}

export function siteOf(source: Source, node: t.Node): Site {
  return { source, ...placeOf(node) };
}

/** A path from the working folder, written the same way on every system. */
export function shownPath(path: string): string {
  return relative(process.cwd(), path).replaceAll(sep, "/");
}

export function shownSite({ source, line, column }: Site): string {
  return `${shownPath(source.path)}:${line}:${column}`;
}
