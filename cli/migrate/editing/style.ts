import type { Source } from "../../source/source.js";

/** How a file is formatted, so that new code can look like the code around it. */
export interface Style {
  /** One level of indentation. */
  readonly indent: string;
  /** What ends a statement: a semicolon, or nothing. */
  readonly end: string;
  /** Writes a string literal. */
  quote(text: string): string;
}

export const DEFAULT_STYLE: Style = { indent: "  ", end: ";", quote: (text) => JSON.stringify(text) };

/** What a file does not show is taken from `fallback`. */
export function styleOf({ text, program }: Source, fallback: Style): Style {
  const indent = /^\S.*[{([][ \t]*[\r\n]+([ \t]+)\S/m.exec(text)?.[1] ?? fallback.indent;
  const sample = program.body.find((statement) => statement.type === "ImportDeclaration");
  if (!sample) return { ...fallback, indent };
  const quote = text[sample.source.start!] === "'" ? singleQuoted : DEFAULT_STYLE.quote;
  return { indent, end: text[sample.end! - 1] === ";" ? ";" : "", quote };
}

function singleQuoted(text: string): string {
  const literal = JSON.stringify(text);
  return /['"]/.test(text) ? literal : `'${literal.slice(1, -1)}'`;
}

/** Stands for a line break inside a string or a template, after which no indentation may be added. */
export const FIXED_BREAK = "\0\0";

export function indented(text: string, indent: string): string {
  return text.replaceAll(/^(?=[^\r\n])/gm, indent);
}

/** Takes the indentation of its first line from the other lines of some code. */
export function dedented(text: string, indent: string): string {
  return text.replaceAll(`\n${indent}`, "\n").replaceAll("\r\n", "\n");
}

/** An object or array literal, on one line if it is short. */
export function listText({ indent }: Style, [open, close]: "{}" | "[]", items: readonly string[]): string {
  const line = items.join(", ");
  if (line.length <= 60 && !line.includes("\n")) return open === "{" ? `{ ${line} }` : `[${line}]`;
  return `${open}\n${indented(items.map((item) => `${item},\n`).join(""), indent)}${close}`;
}
