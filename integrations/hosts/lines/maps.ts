import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Input, Output, SourceMap } from "../compilers/compiler.js";

export const LINE_BREAK = /\r\n?|\n/;

export const countBreaks = (text: string): number => text.split(LINE_BREAK).length - 1;

/** A source map that maps each line of `code` to the same line of the source. */
export function lineForLineMap({ code: source, filename }: Input, code: string): SourceMap {
  const sourceLines = source.split(LINE_BREAK);
  const segments = code.split(LINE_BREAK).map((text, line) => {
    const length = sourceLines[line]?.length;
    if (length === undefined) return [];
    const columns = [...text.matchAll(/^|[\w$]+|\S/g)].map(({ index }) => index);
    return columns.map((column): SourceMapSegment => [column, 0, line, Math.min(column, length)]);
  });
  return { version: 3, sources: [filename], sourcesContent: [source], names: [], mappings: encode(segments) };
}

/** The map that a generated file names in its `sourceMappingURL` comment, with absolute sources. */
export function linkedMapOf(code: string, filename: string): SourceMap | undefined {
  const link = [...code.matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (link === undefined) return undefined;
  try {
    const [, inline] = /^data:[^,]*;base64,(.*)/.exec(link) ?? [];
    const url = new URL(inline ? "" : link, pathToFileURL(filename));
    const bytes = inline ? Buffer.from(inline, "base64") : readFileSync(url);
    const { sourceRoot, ...map } = JSON.parse(bytes.toString()) as SourceMap & { sourceRoot?: string };
    const root = sourceRoot ? new URL(sourceRoot.replace(/\/?$/, "/"), url) : url;
    const sources = map.sources.map((source) => new URL(source, root));
    return { ...map, sources: sources.map((at) => (at.protocol === "file:" ? fileURLToPath(at) : at.href)) };
  } catch {
    // A missing or broken map stops no build. The output then maps to the generated file.
    return undefined;
  }
}

export function withInlineMap({ code, map }: Output): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
