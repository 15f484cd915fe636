import type { Input } from "./compiler.js";
import { parseLoosely } from "./parse.js";

/**
 * SWC drops one pair of parentheses from a decorator, and would print `@(a ?? b)` as `@a ?? b`. This doubles
 * them, so that one pair survives. It returns `undefined` if the file has no such decorator.
 */
export function doubleDecoratorParentheses({ code, filename }: Input): string | undefined {
  if (!/@\s*\(/.test(code)) return undefined;
  const tokens = parseLoosely(code, filename).tokens.filter(({ type }) => type.label !== undefined);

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
