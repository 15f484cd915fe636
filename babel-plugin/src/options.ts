import { type Diagnostic, invalidImportSources, unknownOption } from "./diagnostics.js";

export const PACKAGE = "reactor-di";

export interface Options {
  /** The specifiers, as written, whose exports are the decorators and markers. */
  readonly importSources: readonly string[];
}

export function readOptions(given: object): { options: Options; problems: Diagnostic[] } {
  const { importSources = [], ...rest } = given as { importSources?: unknown };
  const problems = Object.keys(rest).toSorted().map(unknownOption);
  const isValid = Array.isArray(importSources) && importSources.every(isSpecifier);
  if (!isValid) problems.push(invalidImportSources());
  return { options: { importSources: [PACKAGE, ...(isValid ? importSources : [])] }, problems };
}

function isSpecifier(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}
