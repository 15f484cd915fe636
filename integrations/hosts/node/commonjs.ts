import nodeModule from "node:module";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFile } from "./compile.js";
import { formatOf } from "./manifests.js";
import { findSource } from "./resolve.js";

interface LoadingModule {
  readonly filename: string | null;
  readonly parent?: LoadingModule | null;
  _compile(code: string, filename: string): void;
}

/** These are undocumented, but they are the only hooks that cover all of `require` on every version of Node. */
interface Internals {
  readonly _extensions: Record<string, (target: LoadingModule, filename: string) => void>;
  _resolveFilename(
    specifier: string,
    parent: LoadingModule | null | undefined,
    isMain?: boolean,
    options?: { paths?: unknown },
  ): string;
}

const internals = nodeModule as unknown as Internals;

/** Teaches `require` and `require.resolve` to find TypeScript. */
export function hookResolution(): void {
  const resolveFilename = internals._resolveFilename.bind(internals);
  const conditions = requireConditions();
  internals._resolveFilename = (specifier, parent, isMain, options) => {
    const importer = parent?.filename;
    const folders = Array.isArray(options?.paths) ? options.paths.map(String) : undefined;
    const importers = importer
      ? (folders?.map((folder) => resolve(folder, basename(importer))) ?? [importer])
      : [];
    const found = importers.map((from) => findSource(specifier, from, conditions)).find(Boolean);
    return resolveFilename(found ?? specifier, parent, isMain, options);
  };
}

/** The export conditions of `require`. Node passes them only to its newer hooks, so they are read from its flags. */
function requireConditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  const own = [...flags.matchAll(/(?:^|\s)(?:--conditions[=\s]|-C\s)\s*"?([^\s"]+)/g)].map(
    ([, name]) => name!,
  );
  return ["node", "require", "module-sync", "node-addons", ...own];
}

/** Teaches `require` to compile TypeScript, where the newer hooks do not see it. */
export function hookExtensions(): void {
  for (const extension of [".ts", ".tsx", ".cts", ".mts", ".jsx"]) {
    internals._extensions[extension] = (target, filename) => {
      const code =
        formatOf(filename) === "module"
          ? codeForRequiredEsm(target, filename)
          : compileFile(filename)?.source;
      target._compile(code ?? "", filename);
    };
  }
}

/** Before Node 22.15, `require` cannot load an ES module through hooks. This throws, unless mocha is the caller. */
function codeForRequiredEsm({ parent }: LoadingModule, filename: string): string {
  // mocha would retry with `import()`, and report our error in place of the user's. It awaits an exported promise.
  if (/[\\/]node_modules[\\/]mocha[\\/]/.test(parent?.filename ?? "")) {
    return `module.exports = import(${JSON.stringify(pathToFileURL(filename).href)});`;
  }
  const message = `${filename} is an ES module in TypeScript, which Node ${process.versions.node} cannot require. Import it, or use Node 22.15 or later.`;
  // Tools look for this error code of Node's before they retry with `import()`.
  throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}
