import type * as t from "@babel/types";
import { analyze } from "../../babel-plugin/src/analyze/index.js";
import type { File } from "../../babel-plugin/src/model.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { readBindings } from "./bindings.js";
import type { Source } from "./source.js";
import { readUsage } from "./usage.js";

export function readSource(path: string, kind: Source["kind"], text: string, program: t.Program): Source {
  const model = modelOf(path, program, []);
  const bindings = readBindings(program);
  return { path, kind, text, program, model, bindings, usage: readUsage(program, bindings) };
}

/** `importSources` are the specifiers that re-export reactor-di. */
export function modelOf(path: string, program: t.Program, importSources: readonly string[]): File {
  return analyze(program, { importSources: [PACKAGE, ...importSources] }, path);
}
