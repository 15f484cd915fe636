import type { ParserOptions } from "@babel/core";
import type * as t from "@babel/types";
import { isTypeScript, mayHaveJsx } from "../files.js";
import { loadParser } from "../packages.cjs";

type Plugins = NonNullable<ParserOptions["plugins"]>;

/**
 * Calls one of Babel's parsers with the syntax that a file may have. Neither decorator syntax covers
 * the other, and only the build tool knows which one the project uses, so this tries both.
 */
export function parseAnyDecorators<Tree>(filename: string, parse: (plugins: Plugins) => Tree): Tree {
  const plugins: Plugins = ["decoratorAutoAccessors", "deferredImportEvaluation"];
  if (isTypeScript(filename)) plugins.push("typescript");
  if (mayHaveJsx(filename)) plugins.push("jsx");
  try {
    return parse([...plugins, "decorators"]);
  } catch (standard) {
    try {
      return parse([...plugins, "decorators-legacy"]);
    } catch (legacy) {
      // The syntax that got further is the file's own, and its error is the real one.
      throw (legacy as { pos: number }).pos > (standard as { pos: number }).pos ? legacy : standard;
    }
  }
}

export interface Token {
  /** For a comment, `type` is a string, so all of these are `undefined`. */
  readonly type: { readonly label?: string; readonly keyword?: string; readonly beforeExpr?: boolean };
  readonly start: number;
  readonly end: number;
  readonly loc: t.SourceLocation;
}

interface Parsed {
  readonly program: t.Program;
  readonly tokens: readonly Token[];
  /** The errors that the parser recovered from. */
  readonly errors: readonly { readonly reasonCode: string }[];
}

/** Parses with our own copy of Babel's parser, whichever compiler is installed, and goes on after minor errors. */
export function parseLoosely(code: string, filename: string, tokens = true): Parsed {
  const options = { sourceType: "module", tokens, errorRecovery: true, attachComment: false } as const;
  return parseAnyDecorators(filename, (plugins) =>
    loadParser().parse(code, { ...options, plugins }),
  ) as Parsed;
}

/** The syntax tree alone, which is quicker to get. */
export function parseProgram(code: string, filename: string): t.Program {
  return parseLoosely(code, filename, false).program;
}
