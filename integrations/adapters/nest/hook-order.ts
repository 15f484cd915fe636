import { fixLevel, levelOf, type Wrapper } from "./container.js";
import type { Mounted } from "./mounted.js";
import { dependenciesFirst, Graph, type Node, nodeAt } from "./runtime.js";

/** Tells Nest which members depend on which, so that it calls their hooks in the order that it would use for its own. */
export class HookOrder {
  readonly #mounted: Mounted;
  readonly #placed = new Set<Wrapper>();

  constructor(mounted: Mounted) {
    this.#mounted = mounted;
  }

  /** Puts each member one level above its dependencies. A level is final, since Nest derives others from it. */
  place(wrappers: readonly Wrapper[]): void {
    if (wrappers.every((wrapper) => this.#placed.has(wrapper))) return;
    const { module, members, inputs } = this.#mounted;
    const graph = new Graph();
    const nodeOf = (wrapper: Wrapper): Node | undefined => nodeAt(graph, module, members.get(wrapper)!.path);
    const memberAt = new Map([...members.keys()].map((wrapper) => [nodeOf(wrapper), wrapper]));
    const levels = new Map(
      inputs.map(({ path, wrapper }) => [nodeAt(graph, module, path), levelOf(wrapper)]),
    );
    const roots = wrappers.flatMap((wrapper) => nodeOf(wrapper) ?? []);

    for (const node of dependenciesFirst(graph, roots)) {
      if (levels.has(node)) continue;
      const below = graph
        .dependenciesOf(node)
        .reduce((most, other) => Math.max(most, levels.get(other) ?? 0), 0);
      const wrapper = memberAt.get(node);
      if (wrapper && !this.#placed.has(wrapper)) {
        fixLevel(wrapper, below + 1);
        this.#placed.add(wrapper);
      }
      levels.set(node, wrapper ? levelOf(wrapper) : below);
    }
    for (const wrapper of wrappers) this.#placed.add(wrapper);
  }
}
