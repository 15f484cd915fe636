import { definitionOf } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, type Instance, isReference } from "../engine/objects.js";
import { chainOf, extrasOf, type State } from "../engine/state.js";
import { forget } from "../fields/promises.js";
import { builtBy, heldBy, keptBy } from "../graph/contents.js";
import { Graph, type Node } from "../graph/graph.js";
import { Disposal } from "../lifecycle/disposal.js";
import { isClosing } from "../lifecycle/phase.js";
import type { Fake } from "./fakes.js";
import { keepPresentAnswers } from "./resolve.js";

declare module "../engine/state.js" {
  interface Extras {
    /** On a root module: the disposal of the latest `restore()` below it. */
    lastRestore?: Disposal;
  }
}

/** What had been built when an override began. */
export type Checkpoint = WeakMap<State, Map<Field, unknown>>;

export function checkpoint(module: State): Checkpoint {
  const built: Checkpoint = new WeakMap();
  for (const { state, field } of builtNodes(new Graph(), module))
    built.set(state, (built.get(state) ?? new Map<Field, unknown>()).set(field!, keptBy(state, field!)));
  return built;
}

/**
 * Forgets what was built since `before` and depends on one of the fakes, since a constructor or a getter may have
 * captured it. Gives the function that finalizes all that.
 */
export function rollBack(module: State, before: Checkpoint, fakes: readonly Fake[]): () => void {
  const graph = new Graph();
  const isNew = ({ state, field }: Node): boolean => {
    const earlier = before.get(state);
    return !earlier?.has(field!) || !Object.is(earlier.get(field!), keptBy(state, field!));
  };
  const built = builtNodes(graph, module);
  const fresh = built.filter(isNew);
  // Code that was handed the module itself may have read any of its members.
  const faked = fakes.flatMap(({ state, name }) => [graph.ofObject(state), graph.ofMember(state, name)]);
  const dependents = dependentsOf(graph, fresh, faked);
  // A getter may have returned a fake, or an object that another field made and still has.
  const staying = built.filter((node) => !isNew(node) || !dependents.has(node));
  const kept = new Set<unknown>([...staying, ...faked].map(({ value }) => value).filter(isReference));

  const root = chainOf(module).pop()!;
  const disposal = new Disposal(root);
  const dropped: Node[] = [];
  for (const node of fresh) {
    // A module or component that is being discarded takes what it built with it.
    if (!dependents.has(node) || isClosing(node.state)) continue;
    const { state, field } = node;
    dropped.push(node);
    if (field!.kind !== "getter" || !kept.has(node.value)) disposal.add(state, field!);
  }
  for (const { state, field } of [
    ...dropped,
    ...built.filter((node) => node.state.extras?.disposal === disposal),
  ]) {
    const value = builtBy(state, field!);
    const discarded = definitionOf(value) && stateOf(value as Instance);
    if (discarded?.owner === state && !kept.has(value)) keepPresentAnswers(discarded, graph);
  }
  // The order is read while the fields still have their values.
  disposal.sort();
  for (const { state, field } of dropped) forget(state, field!);
  return () => begin(disposal, module, root);
}

/** The disposals of one tree run one at a time. The module's own disposal waits for them, and reports their failures. */
function begin(disposal: Disposal, module: State, root: State): void {
  const { lastRestore } = extrasOf(root);
  if (lastRestore) disposal.waitFor(lastRestore);
  root.extras!.lastRestore = disposal;
  const restores = (extrasOf(module).restores ??= new Set()).add(disposal);
  disposal.ended = disposal.run();
  disposal.ended.then(
    () => restores.delete(disposal),
    () => {},
  );
}

/** The fields that have built something, in `module`, its owners, and all that they hold. Outer ones come first. */
function builtNodes(graph: Graph, module: State): Node[] {
  const states = new Set(chainOf(module).reverse());
  const nodes: Node[] = [];
  for (const state of states) {
    if (isClosing(state)) continue;
    for (const field of state.definition.fields) {
      const node = graph.ofField(state, field);
      for (const value of [node.value, heldBy(state.self, field.name)])
        if (definitionOf(value)) states.add(stateOf(value as Instance));
      if (node.value !== ABSENT && !isDependency(field) && !state.extras?.assigned?.has(field))
        nodes.push(node);
    }
  }
  return nodes;
}

/** The nodes that `roots` reach and that in turn reach one of `targets`. */
function dependentsOf(graph: Graph, roots: readonly Node[], targets: readonly Node[]): Set<Node> {
  const dependents = new Map<Node, Node[]>(roots.map((root) => [root, []]));
  for (const node of dependents.keys()) {
    for (const used of graph.dependenciesOf(node)) {
      if (!dependents.get(used)?.push(node)) dependents.set(used, [node]);
    }
  }
  const found = new Set(targets);
  for (const node of found) for (const dependent of dependents.get(node) ?? []) found.add(dependent);
  return found;
}
