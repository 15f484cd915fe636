import nodeModule from "node:module";
import { compileFile } from "./compile.js";
import { formatOf } from "./project.js";
import { findSource } from "./resolve.js";

interface LoadingModule {
  readonly filename: string | null;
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
      if (formatOf(filename) === "module") throw cannotRequire(filename);
      target._compile(compileFile(filename) ?? "", filename);
    };
  }
}

/** It has Node's own code for the case, which is what tools look for before they try `import()`. */
function cannotRequire(filename: string): Error {
  const message = `${filename} is an ES module in TypeScript, which Node ${process.versions.node} cannot require. Import it, or use Node 22.15 or later.
If this comes from mocha, it has tried that and hides the failure. Add --node-option no-experimental-require-module to see it.`;
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}
