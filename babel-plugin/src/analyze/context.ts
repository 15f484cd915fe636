import type * as t from "@babel/types";
import type { Options } from "../options.js";
import { pathOf } from "../syntax.js";
import type { Meaning, Scope } from "./scope.js";

/** What the names at one place in a file mean. */
export interface Context {
  readonly scope: Scope;
  readonly options: Options;
}

/** Which of our exports a name stands for: `["CachingStrategy", "DISABLED"]`. */
export function exportOf(
  node: t.Node,
  meaning: Meaning,
  { scope, options }: Context,
): readonly string[] | undefined {
  const path = pathOf(node);
  const binding = path && scope.resolve(path, meaning)?.binding;
  return binding?.kind === "import" && options.importSources.includes(binding.source.specifier)
    ? binding.path
    : undefined;
}
