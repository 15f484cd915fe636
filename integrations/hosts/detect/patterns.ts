import { DECORATORS, MARKERS } from "../../../babel-plugin/src/model.js";
import { PACKAGE } from "../../../babel-plugin/src/options.js";
import type { Options } from "../options.js";

// Text searches that rule out most files before any is parsed. Turbopack and Rolldown run them as Rust
// regular expressions, so they use no lookaround.

const NAME = `(?:${DECORATORS.join("|")})`;

/** Matches `@cached`, `@di.cached` and `{ cached as once }`, wherever they are imported from, and in comments too. */
export const DECORATOR_PATTERN: RegExp = new RegExp(
  String.raw`@[\s(]*(?:[\w$]+\.)*${NAME}\b|\b${NAME}\s+as\s+[\w$]+\s*[,}]`,
);

/** Matches the name of any decorator or marker. A file that needs the plugin matches this and imports reactor-di. */
export const NAME_PATTERN: RegExp = new RegExp(String.raw`\b(?:${[...DECORATORS, ...MARKERS].join("|")})\b`);

/** Matches every file that imports reactor-di or one of the `importSources`. */
export function importPattern({ importSources = [] }: Options): RegExp {
  const escaped = [PACKAGE, ...importSources].map((source) => source.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`["'](?:${escaped.join("|")})["']`);
}

/** Matches every file that may need the plugin, or may hold a decorator that the plugin would miss. */
export function candidatePattern(options: Options): RegExp {
  return new RegExp(`${importPattern(options).source}|${DECORATOR_PATTERN.source}`);
}
