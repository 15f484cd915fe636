import { codeFrameColumns } from "@babel/code-frame";
import { remember } from "../maps.js";
import { shownPath } from "../paths.js";
import { shownSite, type Site } from "../source/site.js";
import type { Finding, Report } from "./finding.js";

export interface Style {
  readonly hasColors: boolean;
  readonly isVerbose: boolean;
}

export function toText({ findings, unjudged }: Report, { hasColors, isVerbose }: Style): string {
  const paint = (code: number, text: string): string =>
    hasColors ? `\u001B[${code}m${text}\u001B[0m` : text;
  const sections = findings.map(({ severity, code, message, site, path, notes, remedy }) =>
    [
      `${shownSite(site)}: ${paint(severity === "error" ? 31 : 33, severity)} ${code}: ${paint(1, message)}`,
      frameOf(site, hasColors),
      ...(path.length > 0 ? [`  path: ${path.join(" -> ")}`] : []),
      ...notes.map((note) => `  note: ${note}`),
      `  remedy: ${remedy}`,
    ].join("\n"),
  );
  if (isVerbose && unjudged.length > 0)
    sections.push(unjudged.map(({ site, message }) => `${shownSite(site)}: ${message}`).join("\n"));
  const totals = (["error", "warning"] as const).map((severity) => {
    const count = countOf(findings, severity);
    return `${count} ${severity}${count === 1 ? "" : "s"}`;
  });
  if (unjudged.length > 0) totals.push(`${unjudged.length} not judged${isVerbose ? "" : " (see --verbose)"}`);
  return `${[...sections, totals.join(", ")].join("\n\n")}\n`;
}

export function toJson({ findings, unjudged }: Report, indent: number): string {
  const report = {
    errors: countOf(findings, "error"),
    warnings: countOf(findings, "warning"),
    findings: findings.map(({ severity, code, message, site, builders, path, notes, remedy }) => ({
      severity,
      code,
      message,
      ...rangeOf(site),
      frame: frameOf(site, false),
      path,
      notes,
      remedy,
      builders: builders.map(rangeOf),
    })),
    unjudged: unjudged.map(({ message, site }) => ({ message, ...rangeOf(site) })),
  };
  return `${JSON.stringify(report, undefined, indent)}\n`;
}

function countOf(findings: readonly Finding[], severity: Finding["severity"]): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

function rangeOf({ source, line, column, endLine, endColumn }: Site): object {
  return { file: shownPath(source.path), line, column, endLine, endColumn };
}

const linesBySource = new WeakMap<Site["source"], readonly string[]>();

/** Passes only the lines that are shown, because `codeFrameColumns` splits and highlights all that it is given. */
function frameOf({ source, line, column, endLine, endColumn }: Site, hasColors: boolean): string {
  const lines = remember(linesBySource, source, () => source.text.split(/\r\n|[\n\r\u2028\u2029]/));
  const startLine = Math.max(line - 1, 1);
  const options = { startLine, linesAbove: 1, linesBelow: 1, forceColor: hasColors };
  const location = { start: { line, column }, end: { line: endLine, column: endColumn } };
  return codeFrameColumns(lines.slice(startLine - 1, endLine + 1).join("\n"), location, options);
}
