import { readFileSync } from "node:fs";
import type * as t from "@babel/types";
import { analyze } from "../../babel-plugin/src/analyze/index.js";
import type { File } from "../../babel-plugin/src/model.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { Failure } from "../failure.js";
import type { Types } from "../project/types.js";
import { importSourcesOf } from "./import-sources.js";
import { parse } from "./parse.js";
import { shownPath } from "./site.js";
import { readUsage, type Usage } from "./usage.js";

/** A file of the user's own, as the Babel plugin sees it. */
export interface Source {
  readonly path: string;
  readonly text: string;
  readonly model: File;
  readonly usage: Usage;
}

const IS_CODE = /\.[cm]?[jt]sx?$/;
const IS_FOREIGN = /\/node_modules\/|\.d\.([^./]+\.)?[cm]?ts$/;

export function readSources(types: Types): Source[] {
  const sources = types.program
    .getSourceFileNames()
    .filter((path) => IS_CODE.test(path) && !IS_FOREIGN.test(path))
    .toSorted()
    .flatMap((path) => readSource(path, types) ?? []);
  checkInstalled(sources, types);
  return sources;
}

/** Without our types, every marker would be `any` and no call would be known: all would seem well. */
function checkInstalled(sources: readonly Source[], { checker }: Types): void {
  const user = sources.find(({ usage }) => usage.specifiers.has(PACKAGE));
  if (!user || checker.getSymbolAtPosition(user.path, user.usage.specifiers.get(PACKAGE)!)) return;
  throw new Failure(
    `TypeScript cannot find ${PACKAGE} from ${shownPath(user.path)}. Install the project's dependencies.`,
  );
}

function readSource(path: string, types: Types): Source | undefined {
  // TypeScript's offsets leave a byte-order mark out.
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  const program = tryToParse(path, text, types);
  if (!program) return undefined;
  const usage = readUsage(program);
  const importSources = [PACKAGE, ...importSourcesOf(path, program, usage, types)];
  return { path, text, usage, model: analyze(program, { importSources }) };
}

function tryToParse(path: string, text: string, types: Types): t.Program | undefined {
  try {
    return parse(path, text);
  } catch (error) {
    // A file that only Babel cannot read, and that has no use for the plugin, is like a compiled library.
    if (!text.includes(PACKAGE) && types.program.getSyntacticDiagnostics(path).length === 0) return undefined;
    throw new Failure(`${shownPath(path)} cannot be parsed. Correct its syntax: ${(error as Error).message}`);
  }
}
