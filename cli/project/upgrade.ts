import { posix } from "node:path";
import type { CompilerOptions } from "typescript/sync";
import type { TypeScript } from "./typescript.js";

/** TypeScript 7 still parses these, and then ignores them. */
export interface OldOptions extends CompilerOptions {
  readonly baseUrl?: string;
}

/** `classic` and `node10`, which have left the enumeration. */
const OLD_RESOLUTIONS: readonly number[] = [1, 2];

/** The options, as a tsconfig.json writes them, that make TypeScript 7 read a project as 5.9 or 6 does. */
export function upgradeOf(options: OldOptions, hasOldDefaults: boolean, { ModuleKind }: TypeScript): object {
  const { module = ModuleKind.CommonJS, moduleResolution, strict, types } = options;
  const ignoresExports =
    moduleResolution === undefined
      ? hasOldDefaults && module < ModuleKind.Node16
      : OLD_RESOLUTIONS.includes(moduleResolution);
  return {
    // A bundle has no file for each source, so an import could not be traced back to one.
    outFile: null,
    ...(options.baseUrl !== undefined && {
      baseUrl: null,
      paths: pathsUnder(options.baseUrl, options.paths),
    }),
    ...(ignoresExports && {
      module: "preserve",
      moduleResolution: "bundler",
      resolvePackageJsonExports: false,
    }),
    ...(hasOldDefaults && { strict: strict ?? false, types: types ?? ["*"] }),
  };
}

/** `baseUrl` is where the targets of `paths` begin, and where any other bare name is looked for. */
function pathsUnder(baseUrl: string, paths: CompilerOptions["paths"] = {}): Record<string, string[]> {
  const under = (target: string): string => (/^(\w:)?\//.test(target) ? target : posix.join(baseUrl, target));
  return Object.fromEntries(
    Object.entries({ "*": ["*"], ...paths }).map(([pattern, targets]) => [pattern, targets.map(under)]),
  );
}
