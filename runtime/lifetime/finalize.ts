import type { Holder } from "../realm.js";
import { isObject } from "../wiring/members.js";
import { stateOf } from "../wiring/slots.js";
import { Graph, type Node } from "./graph.js";
import type { Item } from "./inventory.js";
import { usersFirst } from "./order.js";

// Where the engine has no such symbol, compilers lower `using` to these registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

/** An item with work left: a finalizer to run, or a promise to wait for. */
export interface Task extends Item {
  run(): unknown;
}

/** What has been finalized. Objects count once wherever they are held; other values, per field. */
export class Ledger {
  readonly #objects = new Set<unknown>();
  readonly #others: Item[] = [];

  has({ holder, field, value }: Item): boolean {
    if (Object(value) === value) return this.#objects.has(value);
    return this.#others.some((other) => other.holder === holder && other.field === field);
  }

  add(item: Item): void {
    if (Object(item.value) === item.value) this.#objects.add(item.value);
    else this.#others.push(item);
  }
}

/** The tasks for `items`. `skip` is a method that only leads back to `dispose`. */
export function tasksFor(items: readonly Item[], skip: unknown): Task[] {
  const tasks: Task[] = [];
  let chosen: Set<unknown> | undefined;
  for (const item of items) {
    if (item.field.factory?.dispose !== undefined) (chosen ??= new Set()).add(item.value);
  }
  for (const { holder, field, value } of items) {
    const option = field.factory?.dispose;
    let run: (() => unknown) | undefined;
    if (option === false) continue;
    // A factory that fails has nothing to finalize, and its readers get the error.
    if (stateOf(value) === "pending") run = () => (value as Promise<unknown>).catch(() => {});
    else if (option) run = () => option(value);
    else if ((isObject(value) || typeof value === "function") && !chosen?.has(value)) {
      const method = (value as Holder)[ASYNC_DISPOSE] ?? (value as Holder)[DISPOSE];
      if (typeof method === "function" && method !== skip) run = () => method.call(value) as unknown;
    }
    if (run) tasks.push({ holder, field, value, run });
  }
  return tasks;
}

/** Orders tasks so that a user comes before what it uses. */
export function inOrder(tasks: Task[], items: readonly Item[]): Task[] {
  if (tasks.length < 2) return tasks;
  const graph = new Graph();
  const cellOf = ({ holder, field }: Item): Node => graph.cell(holder, field.name, field);
  // An object uses whatever the getter that made it read.
  const makers = new Map<unknown, Node[]>();
  for (const item of items) {
    if (item.field.factory && isObject(item.value))
      makers.set(item.value, [...(makers.get(item.value) ?? []), cellOf(item)]);
  }
  const nodeOf = (task: Task): Node => (isObject(task.value) ? task.value : cellOf(task));
  const order = usersFirst(tasks.map(nodeOf), (node, certainOnly) => [
    ...graph.edges(node).flatMap(({ to, certain }) => (certain || !certainOnly ? [to] : [])),
    ...(makers.get(node) ?? []),
  ]);
  const places = new Map(order.map((node, place) => [node, place]));
  return tasks.toSorted((a, b) => places.get(nodeOf(a))! - places.get(nodeOf(b))!);
}
