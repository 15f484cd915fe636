import { definitionOf, fieldNamed } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { findState, stateOf } from "../engine/instances.js";
import { ABSENT, has, hasOwn, type Instance, isObject } from "../engine/objects.js";
import { chainOf, type State } from "../engine/state.js";
import { providedBy } from "../fields/provide.js";
import { disposerOf } from "../lifecycle/disposer.js";
import { builtBy, fieldInUse, heldBy, keptBy, settled } from "./contents.js";
import { ANY_MEMBER, keysAskedBy, membersReadBy, nearestParameters } from "./declared.js";

// Reads record nothing, to stay fast. What depends on what is worked out on demand, from the kept values and
// from what the plugins saw in the source. Nothing here runs user code.

// How certain a dependency is. In a cycle, the least certain gives way.
/** Code was handed `this`, and may have read anything. */
const GUESSED = 0;
/** A module offers a member to whoever holds the module. */
const OFFERED = 1;
/** A field has not been read yet. */
const DECLARED = 2;
/** It may have been read, but nothing records that, as with the fields of a transient. */
const LIKELY = 3;
const READ = 4;

declare module "../engine/state.js" {
  interface Extras {
    /** For each class that this object was given to `build` or `createScope` for, the names that it asks for. */
    childKeys?: Set<readonly string[]>;
  }
}

/** One member of an object, or the object as a whole. */
export interface Node {
  readonly state: State;
  /** None for the object as a whole. */
  readonly name: string | undefined;
  /** None for a plain member, an assigned value or a fake. */
  readonly field: Field | undefined;
  /** What it holds, or `ABSENT`. */
  readonly value: unknown;
  dependencies: Node[] | undefined;
  /** That of each dependency. */
  readonly certainties: number[];
  place: number;
}

/** What depends on what among live objects, at one moment. */
export class Graph {
  /** The member that finalizes a value. Whatever holds the value depends on that member. */
  readonly finalizedBy = new Map<unknown, Node>();
  readonly #nodes = new Map<State, Map<Field | string | undefined, Node>>();
  /** The graph ends at these owners, which cannot see into it and may be a whole application. */
  readonly #outside: readonly (State | undefined)[];

  constructor(root?: State) {
    this.#outside = chainOf(root?.owner);
  }

  ofField(state: State, field: Field): Node {
    return this.#node(state, field.name, field);
  }

  ofObject(state: State): Node {
    return this.#node(state, undefined, undefined);
  }

  /** The member that `self[name]` reads. */
  ofMember(state: State, name: string): Node {
    return this.#node(
      state,
      name,
      hasOwn(state.self, name) ? undefined : fieldInUse(state.definition, state.self, name),
    );
  }

  /** The members that could answer for one of `keys`, up to the first that always does. A path ends in that one. */
  sources(owner: State | undefined, keys: readonly string[]): Node[] {
    const found: Node[] = [];
    for (let state = owner; state && state !== this.#outside[0]; state = state.owner) {
      for (const key of keys) {
        if (!fieldNamed(state.definition, key) && !has(state.self, key)) continue;
        const node = this.ofMember(state, key);
        found.push(node);
        if (!node.field?.flags.optional || node.value !== ABSENT) return found;
      }
    }
    if (!keys[0]!.includes(".")) return found;
    const dot = keys[0]!.lastIndexOf(".");
    const heads = this.sources(owner, [keys[0]!.slice(0, dot)]);
    return found.concat(heads, this.#inside(heads[heads.length - 1], keys[0]!.slice(dot + 1)));
  }

  /** What a node depends on directly. */
  dependenciesOf(node: Node): readonly Node[] {
    if (!node.dependencies) {
      node.dependencies = [];
      if (node.name === undefined) this.#linkObject(node);
      else this.#linkMember(node);
    }
    return node.dependencies;
  }

  #node(state: State, name: string | undefined, field: Field | undefined): Node {
    let nodes = this.#nodes.get(state);
    if (!nodes) this.#nodes.set(state, (nodes = new Map()));
    let node = nodes.get(field ?? name);
    if (!node) {
      const value = field
        ? field.kind === "provider"
          ? keptBy(state, field)
          : settled(keptBy(state, field))
        : name === undefined
          ? ABSENT
          : heldBy(state.self, name);
      node = { state, name, field, value, dependencies: undefined, certainties: [], place: -1 };
      nodes.set(field ?? name, node);
    }
    return node;
  }

  /** The member `key` of the module or component that a node holds. */
  #inside(node: Node | undefined, key: string): Node[] {
    const value = node?.value as Instance;
    return definitionOf(value) && has(value, key) ? [this.ofMember(stateOf(value), key)] : [];
  }

  #link(from: Node, targets: readonly Node[], certainty: number): void {
    for (const to of targets) {
      if (this.#outside.includes(to.state)) continue;
      from.dependencies!.push(to);
      from.certainties.push(certainty);
    }
  }

  #linkObject(node: Node): void {
    const { state } = node;
    const { self, definition, owner, extras } = state;
    // A module only offers its members, unless it has a finalizer that may use them.
    const isOffering = definition.strategy && !disposerOf(self);
    for (const field of definition.fields) {
      const isAssigned = hasOwn(self, field.name);
      const wasRead = isAssigned || field.index in state.values || extras?.unkept?.has(field);
      const certainty = isOffering ? OFFERED : wasRead ? READ : DECLARED;
      if (isAssigned) this.#link(node, [this.ofMember(state, field.name)], certainty);
      if (!isDependency(field)) this.#link(node, [this.ofField(state, field)], certainty);
      else if (!isAssigned) this.#linkDependency(node, field, certainty);
    }
    for (const { keys } of nearestParameters(definition)) this.#link(node, this.sources(owner, keys), READ);
    for (const keys of extras?.childKeys ?? []) this.#linkKeys(node, keys, LIKELY);
  }

  #linkMember(node: Node): void {
    const { state, field, value } = node;
    if (field && isDependency(field)) return this.#linkDependency(node, field, READ);
    const built = field ? builtBy(state, field) : value;
    const certainty = built !== ABSENT || !field ? READ : field.keeps ? DECLARED : LIKELY;
    if (field?.kind === "list") {
      const elements = field.details.elements!.map(({ name }) => this.ofMember(state, name));
      this.#link(node, elements, certainty);
    } else if (field?.kind !== "provider") this.#linkCode(node, certainty);
    // No instance is at hand, so the class must tell what one would use.
    else if (built === ABSENT) this.#linkKeys(node, keysAskedBy(providedBy(field)), certainty);
    else if (!findState(built as Instance)) {
      for (const { keys } of field.target?.parameters ?? [])
        this.#link(node, this.sources(state, keys), READ);
      if (built === value) return this.#linkFinalizer(node, built, READ);
    }
    this.#linkValue(node, built, READ);
    if (value !== built) this.#linkValue(node, value, READ);
  }

  #linkDependency(node: Node, field: Field, certainty: number): void {
    const { state } = node;
    const kept = keptBy(state, field);
    if (state.extras?.assigned?.has(field)) return this.#linkValue(node, kept, certainty);
    for (const { base, key } of field.details.routes ?? []) {
      const source = this.ofMember(state, base);
      this.#link(node, [source, ...this.#inside(source, key)], certainty);
    }
    const sources = this.sources(state.owner, field.keys);
    this.#link(node, sources, certainty);
    if (sources.length > 0 && sources[0]!.value !== kept) this.#linkValue(node, kept, certainty);
  }

  #linkKeys(node: Node, keys: readonly string[], certainty: number): void {
    for (const key of keys) this.#link(node, this.sources(node.state, [key]), certainty);
  }

  #linkValue(node: Node, value: unknown, certainty: number): void {
    if (isObject(value) && definitionOf(value)) {
      const state = stateOf(value);
      const isOutside = state.owner && this.#outside.includes(state.owner) && !this.finalizedBy.has(value);
      if (!isOutside) this.#link(node, [this.ofObject(state)], certainty);
    }
    this.#linkFinalizer(node, value, certainty);
  }

  #linkFinalizer(node: Node, value: unknown, certainty: number): void {
    const member = this.finalizedBy.get(value);
    if (member && member !== node) this.#link(node, [member], certainty);
  }

  /** Links to the members that the code of a getter, method or initializer reads. */
  #linkCode(node: Node, certainty: number): void {
    const { state, name, field } = node;
    for (const used of membersReadBy(state.definition, name!)) {
      if (used === ANY_MEMBER) this.#link(node, [this.ofObject(state)], GUESSED);
      else if (used === name) {
        // `super.x` inside `x` reaches the fields that `x` hides.
        const hidden = state.definition.fields.slice(0, field?.index).filter((other) => other.name === name);
        this.#link(
          node,
          hidden.map((other) => this.ofField(state, other)),
          certainty,
        );
      } else {
        const member = this.ofMember(state, used);
        this.#link(node, [member], certainty);
        // A getter that reads a module with a member of its own name likely passes that on.
        for (const other of this.#inside(member, name!)) {
          if (other.field && !isDependency(other.field))
            this.#link(node, [other], other.value === ABSENT ? DECLARED : LIKELY);
        }
      }
    }
  }
}
