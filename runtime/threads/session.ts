import type { Field } from "../engine/field.js";
import { findState } from "../engine/instances.js";
import type { Instance } from "../engine/objects.js";
import type { Tree } from "../engine/state.js";
import type { SharedGuard } from "../lifecycle/disposal.js";
import { Addresses } from "./data/addresses.js";
import { Classes } from "./data/classes.js";
import type { Handle } from "./handle.js";
import { Heap } from "./store/heap.js";
import { Locks } from "./store/locks.js";
import { ThreadRegistry } from "./store/thread-registry.js";

/** One field of one instance. */
export interface Member {
  readonly instance: Instance;
  readonly field: Field;
}

/** A provider or `@cached` getter of one instance that is built once for all threads. */
export interface SharedProvider extends Member {
  readonly session: Session;
  readonly lock: number;
}

/** The guard of a shared module or component, which `guard.ts` implements. */
export interface Sharing extends SharedGuard {
  readonly session: Session;
  readonly providers: ReadonlyMap<Field, SharedProvider>;
}

export function sharingOf(instance: Instance): Sharing | undefined {
  return findState(instance)?.extras?.sharing as Sharing | undefined;
}

/** Guards an instance that has just been shared. `assigned` are its fields whose assigned values were shared. */
export type InstallGuard = (
  session: Session,
  instance: Instance,
  firstLock: number,
  assigned: readonly Field[],
) => void;

interface SessionOptions {
  readonly handle: Handle;
  /** The prototype of the shared module. */
  readonly prototype: object;
  readonly tree: Tree;
  readonly isOrigin: boolean;
  /** It is passed in because a guard decodes values, and decoding installs guards. */
  readonly installGuard: InstallGuard;
}

/** One thread's connection to a store. `share` and `attach` each open one. */
export class Session {
  readonly handle: Handle;
  /** True where `share` was called. */
  readonly isOrigin: boolean;
  /** The tree of the shared module, which every decoded instance joins. */
  readonly tree: Tree;
  readonly heap: Heap;
  readonly threads: ThreadRegistry;
  readonly locks: Locks;
  readonly classes: Classes;
  readonly addresses: Addresses;

  /** For each view whose bytes were copied into the store, the id of its replacement. */
  readonly moved = new WeakMap<object, number>();
  /** The values that each thread has its own of, with the members that they came from. */
  readonly perThreadValues = new WeakMap<object, Member>();
  /** The per-thread members that can get a value without a call to the guard, so the encoder looks at each. */
  readonly unobservedMembers: Member[] = [];
  /** By lock. */
  readonly providers = new Map<number, SharedProvider>();
  /** The providers whose factories are on this thread's stack, outermost first. */
  readonly building: SharedProvider[] = [];
  /** What to run when the module has been disposed of in this thread. It is `undefined` from then on. */
  disposeHandlers: Set<() => void> | undefined = new Set();
  readonly #installGuard: InstallGuard;

  constructor({ handle, prototype, tree, isOrigin, installGuard }: SessionOptions) {
    // The thread number is for this thread alone, and must not travel on with the handle.
    this.handle = { ...handle, threadNumber: 0 };
    this.tree = tree;
    this.isOrigin = isOrigin;
    this.heap = new Heap(handle.heap);
    this.threads = new ThreadRegistry(handle.threads);
    this.locks = new Locks(handle.locks, this.threads, this.threads.identify(handle.id, handle.threadNumber));
    this.classes = new Classes(prototype);
    this.addresses = new Addresses(this.heap);
    this.#installGuard = installGuard;
  }

  installGuard(instance: Instance, firstLock: number, assigned: readonly Field[]): void {
    this.#installGuard(this, instance, firstLock, assigned);
  }

  /** Whether `instance` is the module that was passed to `share`. It is row 0 of this thread's first table. */
  isRoot(instance: object): boolean {
    return this.addresses.objectAt(0) === instance;
  }

  close(): void {
    const handlers = this.disposeHandlers;
    this.disposeHandlers = undefined;
    handlers?.forEach((handler) => handler());
  }
}
