import type * as t from "@babel/types";
import { walk } from "../../../babel-plugin/src/syntax.js";
import type { Input, Output } from "../compilers/compiler.js";
import { parseLoosely, type Token } from "../compilers/parse.js";
import { LINE_BREAK } from "./maps.js";
import { originalPositions } from "./positions.js";

/**
 * Reformats a compiler's output so that the user's code is on its original lines, with generated code in between.
 * Both compilers print every semicolon, so it is safe to remove any of their line breaks.
 */
export function keepLines(input: Input, output: Output): string {
  const { code } = output;
  const { program, tokens } = parseLoosely(code, input.filename);
  const positions = originalPositions(tokens.filter(isCode), input.code, output);
  const operands = operandsOf(program);
  const closings: number[] = [];
  const lines = [""];
  const write = (text: string): void => {
    const [first, ...others] = text.split(LINE_BREAK);
    lines.push(lines.pop()! + first, ...others);
  };

  let previous: Token | undefined;
  let comments = "";
  for (const token of tokens) {
    const text = code.slice(token.start, token.end);
    if (token.type.label === "#!...") lines.unshift(text);
    else if (!isCode(token)) comments += `${onOneLine(text)} `;
    else {
      const gap = code.slice(previous?.end ?? token.start, token.start);
      const position = positions.get(token);
      let breaks = position ? position.line + 1 - lines.length : 0;
      if (breaks > 0 && operands.has(token.start)) {
        write(" (");
        closings.push(operands.get(token.start)!);
      } else if (previous && !mayBreak(previous, gap, token)) breaks = 0;

      if (breaks > 0) write("\n".repeat(breaks) + comments.padEnd(position!.column));
      else write(`${gap && " "}${comments}`);
      write(text);
      for (; closings.at(-1) === token.end; closings.pop()) write(")");
      [previous, comments] = [token, ""];
    }
  }
  write(comments && ` ${comments}`);
  return lines.join("\n");
}

const isCode = ({ type }: Token): boolean => type.label !== undefined;

function onOneLine(comment: string): string {
  const text = comment.startsWith("//")
    ? `${comment.slice(2).replaceAll("*/", "* /")} `
    : comment.slice(2, -2);
  return `/*${text.replaceAll(/\s*[\r\n\u2028\u2029]\s*(?:\*(?=\s))?/g, " ")}*/`;
}

/** Whether a line break between two tokens leaves the meaning as it is. */
function mayBreak({ type }: Token, gap: string, next: Token): boolean {
  if (type.label === "jsxText" || next.type.label === "jsxText") return false;
  if (type.label === "." || type.label === "?." || (type.beforeExpr && !type.keyword)) return true;
  return next.type.label === "jsxName" ? gap !== "" : LINE_BREAK.test(gap.replaceAll(/\/\*[^]*?\*\//g, ""));
}

/** The start and end of what follows each `return` and `throw`. It needs parentheses to begin on a later line. */
function operandsOf(program: t.Program): Map<number, number> {
  const operands = new Map<number, number>();
  walk(program, (node) => {
    if ((node.type === "ReturnStatement" || node.type === "ThrowStatement") && node.argument)
      operands.set(node.argument.start!, node.argument.end!);
  });
  return operands;
}
