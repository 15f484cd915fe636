import { codeFrameColumns } from "@babel/code-frame";
import { shownPath, shownSite, type Site } from "../source/site.js";
import type { Finding, Severity } from "./finding.js";

export function countOf(findings: readonly Finding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

/** For people. Empty if there is nothing to say. */
export function toText(findings: readonly Finding[], hasColors: boolean): string {
  if (findings.length === 0) return "";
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
  const totals = (["error", "warning"] as const).map((severity) => {
    const count = countOf(findings, severity);
    return `${count} ${severity}${count === 1 ? "" : "s"}`;
  });
  return `${[...sections, totals.join(", ")].join("\n\n")}\n`;
}

/** For tools. */
export function toJson(findings: readonly Finding[]): string {
  const report = {
    errors: countOf(findings, "error"),
    warnings: countOf(findings, "warning"),
    findings: findings.map(({ severity, code, message, site, path, notes, remedy }) => {
      const place = { file: shownPath(site.source.path), line: site.line, column: site.column };
      return { severity, code, message, ...place, frame: frameOf(site, false), path, notes, remedy };
    }),
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

function frameOf({ source, line, column }: Site, hasColors: boolean): string {
  const options = { linesAbove: 1, linesBelow: 1, forceColor: hasColors };
  return codeFrameColumns(source.text, { start: { line, column } }, options);
}
