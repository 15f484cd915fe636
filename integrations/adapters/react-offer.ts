import { create, createScope, ReactorDiError } from "../../runtime/index.js";
import { Lease } from "./lease.js";
import { checkInstance } from "./runtime.js";
import type { ModuleClass } from "./scopes.js";

/** A provider's props, and the offer of the provider around it. */
export interface Terms {
  readonly module?: ModuleClass<object>;
  readonly values?: object;
  readonly value?: object;
  readonly outer: Offer | undefined;
}

/** A module that a provider offers. It stays open until the offer, and all offers inside it, are withdrawn. */
export class Offer {
  readonly terms: Terms;
  readonly module: ReturnType<typeof checkInstance>;
  isWithdrawn = false;
  readonly #lease: Lease<object> | undefined;
  readonly #release: (() => void) | undefined;
  readonly #onWithdrawn: (offer: Offer) => void;
  #mounts = 0;

  constructor(terms: Terms, onWithdrawn: (offer: Offer) => void) {
    const { module: Module, value, values, outer } = (this.terms = terms);
    if (!Module === !value) {
      throw new ReactorDiError(
        "INVALID_ARGUMENT",
        "ModuleProvider needs exactly one of two props. Pass module={Class} or value={instance}.",
      );
    }
    const made = Module && (outer ? createScope(outer.module, Module, values) : create(Module, values));
    this.module = checkInstance("ModuleProvider", made ?? value);
    if (made) {
      this.#lease = new Lease(made, {
        defer: (task) => queueMicrotask(task),
        report: (error) => console.error(error),
      });
      // A scope uses its parent up to its last finalizer.
      void this.#lease.ended.then(outer && outer.#hold());
    }
    this.#release = this.#hold();
    this.#onWithdrawn = onWithdrawn;
  }

  fits({ module, value, values, outer }: Terms): boolean {
    const { terms } = this;
    if (this.isWithdrawn || terms.outer !== outer || terms.module !== module || terms.value !== value)
      return false;
    const [before, now] = [terms.values ?? {}, values ?? {}] as [
      Record<string, unknown>,
      Record<string, unknown>,
    ];
    const keys = Object.keys(now);
    return (
      keys.every((key) => key in before && Object.is(before[key], now[key])) &&
      keys.length === Object.keys(before).length
    );
  }

  /** For an effect. The offer is withdrawn when the last of them has been cleaned up. */
  mount(): () => void {
    this.#mounts++;
    return () => {
      this.#mounts--;
      // StrictMode ends each effect and at once starts it again.
      queueMicrotask(() => this.#mounts === 0 && this.withdraw());
    };
  }

  withdraw(): void {
    if (this.isWithdrawn) return;
    this.isWithdrawn = true;
    this.#onWithdrawn(this);
    this.#release?.();
  }

  #hold(): (() => void) | undefined {
    const { outer } = this.terms;
    return this.#lease?.hold() ?? (outer && outer.#hold());
  }
}
