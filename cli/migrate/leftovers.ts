import { remember } from "../maps.js";
import type { Located } from "./code/file.js";
import type { Injectable, Problem, Provider } from "./model.js";

/** Something that can stay with the old injector: a provider, a class, a call. */
export interface Item {
  readonly at: Located;
}

/** An entry of the list that the command prints. */
export interface Leftover extends Problem {
  /** What stays, as the subject of a sentence. */
  readonly subject: string;
}

/** Decides what stays with the old injector: whatever has a problem, and whatever cannot move without that. */
export class Leftovers {
  readonly #problems = new Map<Item, Problem | undefined>();
  readonly #followers = new Map<Item, { item: Item; problem: Problem | undefined }[]>();

  has(item: Item): boolean {
    return this.#problems.has(item);
  }

  /** Leaves an item where it is. Without a problem it is not listed, since another entry covers it. */
  keep(first: Item, problem: Problem | undefined): void {
    const queue = [{ item: first, problem }];
    for (const step of queue) {
      if (this.has(step.item)) continue;
      this.#problems.set(step.item, step.problem);
      for (const follower of this.#followers.get(step.item) ?? []) queue.push(follower);
    }
  }

  /** If `cause` stays, now or later, then `item` stays too. */
  keepWith(cause: Item, item: Item, problem?: Problem): void {
    if (this.has(cause)) this.keep(item, problem);
    else remember(this.#followers, cause, () => []).push({ item, problem });
  }

  list(describe: (item: Item) => string): Leftover[] {
    return [...this.#problems].flatMap(([item, problem]) =>
      problem ? { ...problem, subject: describe(item) } : [],
    );
  }
}

/** How the list names a provider or a class. */
export function subjectOf(item: Item): string | undefined {
  if ("token" in item) return `The provider of ${(item as Provider).token.label}`;
  return "decorators" in item ? `The class ${(item as Injectable).name}` : undefined;
}

/** The problem of something that stays only because another thing does. */
export function followsFrom(at: Located, reason: string): Problem {
  return { at, reason, remedy: "It can move once that has moved." };
}
