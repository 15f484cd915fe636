import { resolve } from "node:path";
import { isScript } from "../files.js";
import type { Rewrite } from "../rewrite.js";
import { type Build, DISABLED, type Message, type Metafile, rootOf } from "./api.js";
import { load } from "./load.js";

/** What the plugin did with a file that esbuild offered to it. */
export type Outcome = "compiled" | "unchanged" | "disabled";

/** What compiled code imports, in every format. */
const RUNTIME = /^reactor-di\/(?:runtime|compiled|internal)$/;

/** The errors for files that are in a finished build with our decorators, or that should not be in it. */
export function auditBuild(
  build: Build,
  { inputs, outputs }: Metafile,
  outcomes: ReadonlyMap<string, Outcome>,
  rewrite: Rewrite,
): Message[] {
  // Without bundling, the metafile lists a file's imports only under its output.
  const files = build.initialOptions.bundle
    ? Object.entries(inputs)
    : Object.values(outputs).map((output) => [output.entryPoint ?? "", output] as const);

  return files.flatMap(([name, { imports }]): Message[] => {
    const path = resolve(rootOf(build), name.replace(DISABLED, ""));
    const outcome = outcomes.get(path);
    if (name.startsWith(DISABLED)) return outcome === "compiled" ? [leaked(path)] : [];
    if (outcome === "disabled") return [bundledDespiteField(path)];
    if (outcome || !isScript(path)) return [];
    // Another plugin loaded the file, perhaps as text, or perhaps through `reactor-di/transform`.
    if (imports.length === 0 || imports.some((each) => RUNTIME.test(each.original ?? each.path))) return [];
    const loaded = load(build, { path }, rewrite);
    if (!loaded) return [];
    return "errors" in loaded ? loaded.errors : [loadedByAnother(path)];
  });
}

const leaked = (path: string): Message => ({
  text: `reactor-di compiled ${path}, which a "browser" field leaves out, so the bundle holds its code. List the file in the "browser" field of its own package.json as well.`,
});

const bundledDespiteField = (path: string): Message => ({
  text: `reactor-di NOT_COMPILED: ${path} was not compiled, because a "browser" field leaves it out, but esbuild has bundled it. Import it by the name that the field gives, or remove it from the field.`,
});

const loadedByAnother = (path: string): Message => ({
  text: `reactor-di NOT_COMPILED: ${path} has decorators of reactor-di, but another plugin loaded it. Put reactorDi() before that plugin. For tsup with emitDecoratorMetadata, see node_modules/reactor-di/docs/setup.md`,
});
