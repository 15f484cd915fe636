import { definitionOf, fieldNamed } from "../engine/definition.js";
import { type Field, isDependency, isSingleton } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, hasOwn, type Instance } from "../engine/objects.js";
import { mayBeKept } from "../engine/read.js";
import type { State } from "../engine/state.js";
import { keptBy, settled } from "../graph/contents.js";
import { Graph, type Node } from "../graph/graph.js";
import { type Overrides, overridesOf } from "./fakes.js";

/**
 * Reads an open field while fakes are in force. An answer that may be a fake, or be built with one, is not kept
 * by the field: a module does not remember its transients, so it could not take the answer back.
 */
export function resolveUnderFakes(state: State, field: Field): unknown {
  const overrides = overridesOf(state.tree)!;
  const answers = overrides.answers.get(state) ?? new Map<Field, unknown>();
  if (answers.has(field)) return answers.get(field);
  const { owner } = state;
  const kept = keptBy(state, field);
  const isStale = owner && (kept === ABSENT || givesFake(owner, field, overrides));
  const answer = isStale ? field.compute(owner, field) : kept;
  if (!mayBeKept(answer)) return answer;
  if (kept === ABSENT && isSafeToKeep(owner!, field, overrides)) state.values[field.index] = answer;
  else overrides.answers.set(state, answers.set(field, answer));
  return answer;
}

/** Makes an object that is about to be discarded keep what it sees now, so that its finalizer sees that too. */
export function keepPresentAnswers(state: State, graph: Graph): void {
  for (const field of state.definition.fields) {
    if (!isDependency(field) || !field.keeps || field.index in state.values) continue;
    const source = sourceOf(graph, state, field);
    if (!source) continue;
    const answer =
      overridesOf(state.tree)?.answers.get(state)?.get(field) ?? valueOf(originOf(graph, source));
    if (answer === ABSENT) continue;
    state.values[field.index] = answer;
    if (source.field?.keeps === false && definitionOf(answer))
      keepPresentAnswers(stateOf(answer as Instance), graph);
  }
}

/** A node has the result of a promise, which only an awaited getter hands to its dependents. */
function valueOf({ state, name, field, value }: Node): unknown {
  if (fieldNamed(state.definition, name!)?.details.awaited) return settled(value);
  return field ? keptBy(state, field) : value;
}

function sourceOf(graph: Graph, { owner }: State, { keys }: Field): Node | undefined {
  // A path ends in its last member, unless it leads through a module that is not built yet.
  const sources = graph.sources(owner, keys);
  return keys[0]!.includes(".") ? sources.filter(({ name }) => keys[0]!.endsWith(name!)).pop() : sources[0];
}

/** The member behind a chain of open fields that only pass it down. */
function originOf(graph: Graph, node: Node): Node {
  const { state, field } = node;
  const source =
    field && isDependency(field) && !state.extras?.assigned?.has(field) && sourceOf(graph, state, field);
  return source ? originOf(graph, source) : node;
}

/** Whether a source of `dependency` is a fake, or passes one on, as an open field or a plain getter does. */
function givesFake(owner: State, dependency: Field, overrides: Overrides): boolean {
  const graph = new Graph();
  return leadsToFake(graph.sources(owner, dependency.keys), overrides, (node) => {
    const { state, name, field } = node;
    if (name === undefined || (field ? !isDependency(field) : hasOwn(state.self, name))) return [];
    const used = graph.dependenciesOf(node);
    if (field) return used.filter((next) => next.name !== undefined);
    // A getter may reach into a module that it reads, as in `this.storage.db`.
    const modules = used.filter(({ value }) => definitionOf(value));
    return [...used, ...modules.map(({ value }) => graph.ofObject(stateOf(value as Instance)))];
  });
}

/** Whether an answer depends on no fake in any way, and would not come again if it were asked for. */
function isSafeToKeep(owner: State, dependency: Field, overrides: Overrides): boolean {
  const graph = new Graph();
  const sources = graph.sources(owner, dependency.keys);
  if (sources.some(({ field }) => field && isSingleton(field))) return false;
  return !leadsToFake(sources, overrides, (node) => graph.dependenciesOf(node));
}

function leadsToFake(
  sources: readonly Node[],
  { fakes }: Overrides,
  next: (node: Node) => readonly Node[],
): boolean {
  const nodes = new Set(sources);
  for (const node of nodes) {
    if (fakes.some(({ state, name }) => node.state === state && (node.name ?? name) === name)) return true;
    for (const used of next(node)) nodes.add(used);
  }
  return false;
}
