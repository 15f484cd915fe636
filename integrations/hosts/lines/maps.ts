import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Input, Output, SourceMap } from "../compilers/compiler.js";

export const LINE_BREAK = /\r\n?|\n/;

export const countBreaks = (text: string): number => text.split(LINE_BREAK).length - 1;

/** The map for code that stands where its source stood. */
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

export function withInlineMap({ code, map }: Output): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
