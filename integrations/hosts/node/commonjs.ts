import nodeModule from "node:module";
import { pathToFileURL } from "node:url";
import { compileFile } from "./compile.js";
import { formatOf } from "./project.js";
import { findSource } from "./resolve.js";

interface LoadingModule {
  readonly filename: string | null;
  readonly parent?: LoadingModule | null;
  _compile(code: string, filename: string): void;
}

/** Private in name, but the only hooks that `require` has on the versions of Node that get here. */
interface Internals {
  readonly _extensions: Record<string, (target: LoadingModule, filename: string) => void>;
  _resolveFilename(specifier: string, parent: LoadingModule | null | undefined, ...rest: unknown[]): string;
}

/** Teaches `require` to find and compile TypeScript. */
export function hookRequire(): void {
  const internals = nodeModule as unknown as Internals;
  const resolveFilename = internals._resolveFilename.bind(internals);
  internals._resolveFilename = (specifier, parent, ...rest) =>
    (parent?.filename && findSource(specifier, parent.filename)) ||
    resolveFilename(specifier, parent, ...rest);

  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) {
    internals._extensions[extension] = (target, filename) => {
      const code = formatOf(filename) === "module" ? standIn(target, filename) : compileFile(filename);
      target._compile(code ?? "", filename);
    };
  }
}

/** `require` cannot load an ES module through hooks here, so this throws, except for mocha. */
function standIn({ parent }: LoadingModule, filename: string): string {
  // mocha would go on to `import()`, but then report our error in place of the user's. It awaits a promise.
  if (/[\\/]node_modules[\\/]mocha[\\/]/.test(parent?.filename ?? "")) {
    return `module.exports = import(${JSON.stringify(pathToFileURL(filename).href)});`;
  }
  const message = `${filename} is an ES module in TypeScript, which Node ${process.versions.node} cannot require. Import it, or use Node 22.15 or later.`;
  // Node's own code for the case, which tools look for before they try `import()`.
  throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}
