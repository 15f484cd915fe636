import type * as Parser from "@babel/parser";
import { load } from "../packages.cjs";
import type { Input } from "./compiler.js";
import { parseAnyDecorators } from "./parse.js";

interface Token {
  readonly type: { readonly label?: string };
  readonly start: number;
  readonly end: number;
}

/**
 * SWC forgets the parentheses of a decorator, and would print `@(a ?? b)` as `@a ?? b`. It keeps a second
 * pair, so this gives the code with one, or `undefined` for the usual file that has no such decorator.
 */
export function doubleDecoratorParentheses({ code, filename }: Input): string | undefined {
  if (!/@\s*\(/.test(code)) return undefined;
  const { parse } = load<typeof Parser>("@babel/parser");
  const options = { sourceType: "module", tokens: true, errorRecovery: true } as const;
  const tree = parseAnyDecorators(filename, (plugins) => parse(code, { ...options, plugins }));
  const tokens = (tree.tokens as Token[]).filter(({ type }) => type.label !== undefined);

  const open: boolean[] = [];
  let result = "";
  let copied = 0;
  for (const [index, { type, start, end }] of tokens.entries()) {
    if (type.label === "(") open.push(tokens[index - 1]?.type.label === "@");
    if (type.label === "(" ? open.at(-1) : type.label === ")" && open.pop()) {
      result += code.slice(copied, end);
      copied = start;
    }
  }
  return result ? result + code.slice(copied) : undefined;
}
