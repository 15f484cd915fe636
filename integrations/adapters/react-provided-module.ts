import { create, createScope, ReactorDiError } from "../../runtime/index.js";
import type { ModuleClass } from "./request-scopes.js";
import { checkInstance } from "./runtime.js";
import { ScopeLifetime } from "./scope-lifetime.js";

/** Everything that decides which module a `ModuleProvider` provides: its props, and the provider around it. */
export interface ProviderInputs {
  readonly module?: ModuleClass<object>;
  readonly values?: object;
  readonly value?: object;
  readonly outer: ProvidedModule | undefined;
}

/**
 * The context value of a `ModuleProvider`. A module that it created is disposed of once it, and every
 * `ProvidedModule` inside it, has been discarded.
 */
export class ProvidedModule {
  readonly inputs: ProviderInputs;
  readonly module: ReturnType<typeof checkInstance>;
  #isDiscarded = false;
  readonly #lifetime: ScopeLifetime<object> | undefined;
  readonly #release: (() => void) | undefined;
  readonly #onDiscard: (provided: ProvidedModule) => void;
  #activeEffects = 0;

  constructor(inputs: ProviderInputs, onDiscard: (provided: ProvidedModule) => void) {
    const { module: Module, value, values, outer } = (this.inputs = inputs);
    if (!Module === !value) {
      throw new ReactorDiError(
        "INVALID_ARGUMENT",
        "ModuleProvider needs exactly one of two props. Pass module={Class} or value={instance}.",
      );
    }
    const created = Module && (outer ? createScope(outer.module, Module, values) : create(Module, values));
    this.module = checkInstance("ModuleProvider", created ?? value);
    if (created) {
      this.#lifetime = new ScopeLifetime(created, {
        defer: (task) => queueMicrotask(task),
        onError: (error) => console.error(error),
      });
      // A scope's finalizers may use its parent.
      void this.#lifetime.finalized.then(outer && outer.#retain());
    }
    this.#release = this.#retain();
    this.#onDiscard = onDiscard;
  }

  /** Whether a render with these inputs can reuse this module. */
  matches({ module, value, values, outer }: ProviderInputs): boolean {
    const { inputs } = this;
    if (this.#isDiscarded || inputs.outer !== outer || inputs.module !== module || inputs.value !== value)
      return false;
    const before = (inputs.values ?? {}) as Record<string, unknown>;
    const now = (values ?? {}) as Record<string, unknown>;
    const keys = Object.keys(now);
    return (
      keys.every((key) => key in before && Object.is(before[key], now[key])) &&
      keys.length === Object.keys(before).length
    );
  }

  /** The body of an effect. The module is discarded when the last such effect has been cleaned up. */
  mount(): () => void {
    this.#activeEffects++;
    return () => {
      this.#activeEffects--;
      // StrictMode cleans up each effect and at once runs it again.
      queueMicrotask(() => this.#activeEffects === 0 && this.discard());
    };
  }

  discard(): void {
    if (this.#isDiscarded) return;
    this.#isDiscarded = true;
    this.#onDiscard(this);
    this.#release?.();
  }

  /** Keeps open the nearest module that a provider created, which is this one or one around it. */
  #retain(): (() => void) | undefined {
    const { outer } = this.inputs;
    return this.#lifetime?.retain() ?? (outer && outer.#retain());
  }
}
