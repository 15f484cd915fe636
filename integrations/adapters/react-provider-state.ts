import { ProvidedModule, type ProviderInputs } from "./react-provided-module.js";

// React keeps no state from a first render that suspends, and does not report a render that it abandons.
// The next attempt must find the same module, or it would suspend on a new promise for ever. So each module
// is kept here from its first render until React commits it or we conclude that the render was abandoned.

/** How long a provider that has never been committed may stay suspended. */
const FIRST_RENDER_MS = 30_000;
/** How soon after a commit React is expected to retry a pending transition. */
const RETRY_MS = 1000;

/** The latest render of a module that React has not committed. */
interface UncommittedRender {
  readonly provider: ProviderState;
  /** The module that the provider has committed. If there is none, React may lose the provider's state too. */
  readonly replaces: ProvidedModule | undefined;
  /** The provider's `useId`, while React hydrates. */
  readonly hydrationId: string | undefined;
  /** Whether React has returned to the event loop since this render. */
  hasYielded: boolean;
  /** Whether the render got past the provider's children. If it did not, they suspended. */
  hasRenderedChildren: boolean;
  timer?: ReturnType<typeof setTimeout> | undefined;
}

const uncommitted = new Map<ProvidedModule, UncommittedRender>();

/** What one `ModuleProvider` keeps between its renders. */
export class ProviderState {
  #committed: ProvidedModule | undefined;
  /** The module of a server render, which no other provider may reuse. Under Node, a test may hydrate with it. */
  #serverRendered: ProvidedModule | undefined;
  /** How often React has committed this provider with a module that had expired or gone to another provider. */
  #staleCommits = 0;

  /** Finds or creates the module for a render. `hydrationId` is given on the server and during hydration. */
  moduleFor(inputs: ProviderInputs, hydrationId: string | undefined): ProvidedModule {
    if (this.#committed?.matches(inputs)) return this.#committed;
    // A server commits nothing, and its requests must share nothing.
    if (hydrationId !== undefined && !isBrowser())
      return (this.#serverRendered = new ProvidedModule(inputs, discardRelated));

    const provided = this.#findUncommitted(inputs, hydrationId) ?? new ProvidedModule(inputs, discardRelated);
    clearTimeout(uncommitted.get(provided)?.timer);
    const render: UncommittedRender = {
      provider: this,
      replaces: this.#committed,
      hydrationId,
      hasYielded: false,
      hasRenderedChildren: false,
    };
    uncommitted.set(provided, render);
    if (!render.replaces) {
      queueMicrotask(() => {
        render.hasYielded = true;
        if (uncommitted.get(provided) === render) discardAfter(FIRST_RENDER_MS, provided, render);
      });
    }
    return provided;
  }

  /**
   * The snapshot for `useSyncExternalStore`. It changes, which makes React render again, once `rendered` has
   * expired or gone to a provider with the same inputs. After a stale commit it must not return to its old
   * value, or React would skip the render that replaces the module.
   */
  snapshot(rendered: ProvidedModule | undefined): number {
    const isValid = !rendered || this.#owns(rendered) || uncommitted.get(rendered)?.provider === this;
    return isValid ? this.#staleCommits : -1;
  }

  /** The body of an effect. If several providers rendered with one module, the first to be committed keeps it. */
  commit(provided: ProvidedModule): () => void {
    clearTimeout(uncommitted.get(provided)?.timer);
    this.#committed = uncommitted.delete(provided) || this.#owns(provided) ? provided : undefined;
    if (!this.#committed) this.#staleCommits++;
    return provided.mount();
  }

  /** Called after each commit. A module that it left out is discarded, unless a transition renders it again. */
  expireUncommitted(): void {
    for (const [provided, render] of uncommitted)
      if (render.provider === this) discardAfter(RETRY_MS, provided, render);
  }

  #owns(provided: ProvidedModule): boolean {
    return provided === this.#committed || provided === this.#serverRendered;
  }

  /** A module from this provider's earlier render, or else from a first render whose state React has lost. */
  #findUncommitted(inputs: ProviderInputs, hydrationId: string | undefined): ProvidedModule | undefined {
    let fromLostRender: ProvidedModule | undefined;
    for (const [provided, render] of uncommitted) {
      if (render.provider === this && provided.matches(inputs)) return provided;
      const belongsToSibling = render.hasRenderedChildren && !render.hasYielded;
      if (fromLostRender || this.#committed || render.replaces || belongsToSibling) continue;
      if (render.hydrationId === hydrationId && provided.matches(inputs)) fromLostRender = provided;
    }
    return fromLostRender;
  }
}

/** Rendered after a provider's children, to record that the render got past them. */
export function AfterChildren({ provided }: { readonly provided: ProvidedModule }): null {
  const render = uncommitted.get(provided);
  if (render) render.hasRenderedChildren = true;
  return null;
}

/** A `document` alone proves nothing, because some servers set one up. */
function isBrowser(): boolean {
  return typeof document !== "undefined" && !globalThis.process?.versions?.node;
}

function discardAfter(milliseconds: number, provided: ProvidedModule, render: UncommittedRender): void {
  render.timer ??= setTimeout(() => provided.discard(), milliseconds);
  // Under Node, as in a test, the timer should not keep the process alive.
  render.timer.unref?.();
}

/** Discards the uncommitted modules that are inside `discarded`, were to replace it, or duplicate it. */
function discardRelated(discarded: ProvidedModule): void {
  clearTimeout(uncommitted.get(discarded)?.timer);
  const wasCommitted = !uncommitted.delete(discarded);
  for (const [provided, render] of uncommitted) {
    const isDuplicate = wasCommitted && render.hasYielded && provided.matches(discarded.inputs);
    if (isDuplicate || provided.inputs.outer === discarded || render.replaces === discarded)
      provided.discard();
  }
}
