import { buildProject, readFiles } from "../../../../spec/runner/project.js";

/** Compiles the TypeScript files of this folder as a Nest project would. */
export function buildSuite(compiler, settings) {
  const { "build.js": _build, "typed.ts": _typed, ...files } = readFiles(import.meta.dirname);
  return buildProject(compiler, files, { decorators: "legacy", ...settings });
}
