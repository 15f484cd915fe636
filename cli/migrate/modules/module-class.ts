import type { Comments } from "../editing/comments.js";
import type { Editor } from "../editing/editor.js";
import { indented } from "../editing/style.js";

export interface MemberText {
  readonly text: string;
  readonly comments?: Comments | undefined;
}

/** The declaration of a module. `head` is what stands between the decorator and the body. */
export function moduleClass(editor: Editor, head: string, members: readonly MemberText[]): string {
  const isTall = (member: MemberText | undefined): boolean => !!member?.text.includes("\n");
  const lines = members.map((member, index) => {
    const { above = "", beside = "", followsBlankLine = false } = member.comments ?? {};
    const hasGap = index > 0 && (followsBlankLine || isTall(member) || isTall(members[index - 1]));
    return `${hasGap ? "\n" : ""}${above && `${above}\n`}${member.text}${beside}\n`;
  });
  const decorator = `@${editor.ours("module")}(${editor.ours("CachingStrategy")}.NOT_THREAD_SAFE)`;
  return `${decorator}\n${head} {${lines.length > 0 ? `\n${indented(lines.join(""), editor.style.indent)}` : ""}}`;
}

/** A getter that only returns an expression. */
export function plainGetter({ style }: Editor, name: string, value: string, type?: string): MemberText {
  return {
    text: `get ${name}()${type ? `: ${type}` : ""} {\n${indented(`return ${value}${style.end}`, style.indent)}\n}`,
  };
}
