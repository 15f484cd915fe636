import type * as t from "@babel/types";
import MagicString from "magic-string";

/** A stretch of text. The end is just past it. */
export type Span = Pick<t.Node, "start" | "end">;

/** Edits to the text of one file, made so that the lines around them stay as they are. */
export class Text {
  readonly original: string;
  readonly #edits: MagicString;

  constructor(original: string) {
    this.original = original;
    this.#edits = new MagicString(original);
  }

  toString(): string {
    return this.#edits.toString();
  }

  replace({ start, end }: Span, text: string): void {
    this.#edits.update(start!, end!, text);
  }

  /** What is inserted stays, even if the text beside it is removed. */
  insert(offset: number, text: string): void {
    this.#edits.appendLeft(offset, text);
  }

  remove({ start, end }: Span): void {
    if (start! < end!) this.#edits.update(start!, end!, "");
  }

  /** The text that a pattern matches at an offset. It must have the sticky flag. */
  matchAt(offset: number, pattern: RegExp): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.original)?.[0] ?? "";
  }

  lineStartOf(offset: number): number {
    return offset === 0 ? 0 : this.original.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The indentation of the line that an offset is on. */
  indentAt(offset: number): string {
    return this.matchAt(this.lineStartOf(offset), /[ \t]*/y);
  }

  startsLine(offset: number): boolean {
    return this.lineStartOf(offset) + this.indentAt(offset).length === offset;
  }

  /** Removes a node and the white space after it, so that what follows takes its place. */
  removeLeading({ start, end }: Span): void {
    this.remove({ start: start!, end: end! + this.matchAt(end!, /\s*/y).length });
  }

  /** Removes a node, and its lines too if they hold nothing else. */
  removeLines({ start, end }: Span): void {
    const rest = this.matchAt(end!, /[ \t]*(\r?\n|$)/y);
    if (this.startsLine(start!) && (rest || end === this.original.length))
      this.remove({ start: this.lineStartOf(start!), end: end! + rest.length });
    else this.remove({ start: start!, end: end! + this.matchAt(end!, /[ \t]*/y).length });
  }

  /** Removes a statement, and the blank line above it if there is one below it too. */
  removeStatement(statement: Span): void {
    this.removeLines(statement);
    const line = this.lineStartOf(statement.start!);
    const above = line === 0 ? 0 : this.lineStartOf(line - 1);
    const isBlankBelow = /^\s*$/.test(this.matchAt(statement.end!, /.*(\r?\n.*)?/y));
    if (isBlankBelow && this.original.slice(above, line).trim() === "")
      this.remove({ start: above, end: line });
  }

  /** The span of a list item together with the comma after it. */
  withComma({ start, end }: Span): Span {
    return { start: start!, end: end! + this.matchAt(end!, /\s*,/y).length };
  }

  /** Removes some items of a list that commas separate. */
  removeItems(items: readonly Span[], removed: ReadonlySet<Span>): void {
    const [last, lastKept] = [items.at(-1), items.findLast((item) => !removed.has(item))];
    for (const item of items) {
      if (!removed.has(item)) continue;
      const isLastInLine = item === last && !this.startsLine(item.start!);
      if (isLastInLine) this.remove(item);
      else this.removeLines(this.withComma(item));
    }
    if (!last || !lastKept || last === lastKept) return;
    const next = items[items.indexOf(lastKept) + 1]!;
    const comma = this.matchAt(lastKept.end!, this.startsLine(next.start!) ? /\s*,/y : /\s*,[ \t]*/y);
    const keepsComma = this.withComma(last).end !== last.end && this.startsLine(last.start!);
    if (!keepsComma) this.remove({ start: lastKept.end!, end: lastKept.end! + comma.length });
  }

  /** Adds items to the end of a list that has some, laid out like the last one. */
  appendItems(last: Span, items: readonly string[]): void {
    const separator = this.startsLine(last.start!) ? `,\n${this.indentAt(last.start!)}` : ", ";
    this.insert(last.end!, items.map((item) => separator + item).join(""));
  }
}
