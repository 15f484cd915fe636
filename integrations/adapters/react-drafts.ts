import { Offer, type Terms } from "./react-offer.js";

// React keeps nothing of a render that suspends, and does not say when it gives one up. The next attempt
// must find the same scope, or it would suspend on a new promise for ever. So an offer is kept here, as a
// draft, from its first render until it is committed or taken to be given up.

/** How long a provider that has never been committed may stay suspended. */
const FIRST_RENDER_MS = 30_000;
/** How soon after a commit React is expected to try a pending transition again. */
const RETRY_MS = 1000;

interface Draft {
  taker: Provider;
  /** What the taker has committed. Without that, the taker itself is lost along with the render. */
  readonly replaces: Offer | undefined;
  /** The provider's place in the server's HTML, while React hydrates. */
  readonly place: string | undefined;
  /** Whether the stretch of rendering that took it has ended. */
  isIdle: boolean;
  /** Whether that render has got past the children. If another provider renders before, it never will. */
  isComplete: boolean;
  timer?: ReturnType<typeof setTimeout> | undefined;
}

const drafts = new Map<Offer, Draft>();

/** What one `ModuleProvider` keeps between its renders. */
export class Provider {
  #committed: Offer | undefined;
  /** An offer for HTML that is no draft, and so nobody else's. Under Node, a test may still hydrate with it. */
  #private: Offer | undefined;
  /** How often React has committed it with an offer that it had lost. */
  #losses = 0;

  /** The offer for a render. `place` is given on the server and during hydration. */
  take(terms: Terms, place: string | undefined): Offer {
    if (this.#committed?.fits(terms)) return this.#committed;
    // A server commits nothing, and its requests must share nothing.
    if (place !== undefined && !isBrowser()) return (this.#private = new Offer(terms, forget));

    const offer = this.#findDraft(terms, place) ?? new Offer(terms, forget);
    clearTimeout(drafts.get(offer)?.timer);
    const draft: Draft = { taker: this, replaces: this.#committed, place, isIdle: false, isComplete: false };
    drafts.set(offer, draft);
    if (!draft.replaces) {
      queueMicrotask(() => {
        draft.isIdle = true;
        if (drafts.get(offer) === draft) expire(offer, draft, FIRST_RENDER_MS);
      });
    }
    return offer;
  }

  /**
   * Changes once the offer `taken` has expired, or has gone to a provider that looks the same. If React
   * commits it all the same, the old value never returns, or React would drop the render that replaces it.
   */
  snapshot(taken: Offer | undefined): number {
    return !taken || this.#owns(taken) || drafts.get(taken)?.taker === this ? this.#losses : -1;
  }

  /** For an effect. Of the providers that have rendered with one draft, the first to be committed keeps it. */
  commit(offer: Offer): () => void {
    clearTimeout(drafts.get(offer)?.timer);
    this.#committed = drafts.delete(offer) || this.#owns(offer) ? offer : undefined;
    if (!this.#committed) this.#losses++;
    return offer.mount();
  }

  /** After a commit that left drafts behind: they belong to a pending transition, or to none any more. */
  doubtDrafts(): void {
    for (const [offer, draft] of drafts) if (draft.taker === this) expire(offer, draft, RETRY_MS);
  }

  #owns(offer: Offer): boolean {
    return offer === this.#committed || offer === this.#private;
  }

  #findDraft(terms: Terms, place: string | undefined): Offer | undefined {
    let orphan: Offer | undefined;
    for (const [offer, draft] of drafts) {
      if (draft.taker === this && offer.fits(terms)) return offer;
      // A complete draft of the same stretch is that of a sibling which looks the same.
      if (orphan || this.#committed || draft.replaces || (draft.isComplete && !draft.isIdle)) continue;
      if (draft.place === place && offer.fits(terms)) orphan = offer;
    }
    return orphan;
  }
}

/** A component to follow a provider's children. */
export function Complete({ offer }: { readonly offer: Offer }): null {
  const draft = drafts.get(offer);
  if (draft) draft.isComplete = true;
  return null;
}

/** Some servers set up a `document`. */
function isBrowser(): boolean {
  return typeof document !== "undefined" && !globalThis.process?.versions?.node;
}

function expire(offer: Offer, draft: Draft, milliseconds: number): void {
  draft.timer ??= setTimeout(() => offer.withdraw(), milliseconds);
  // Under Node, as in a test, it should not keep the process alive.
  draft.timer.unref?.();
}

/** With an offer go the drafts inside it, those that were to replace it, and spare copies of it. */
function forget(withdrawn: Offer): void {
  clearTimeout(drafts.get(withdrawn)?.timer);
  const wasCommitted = !drafts.delete(withdrawn);
  for (const [offer, draft] of drafts) {
    const isSpare = wasCommitted && draft.isIdle && offer.fits(withdrawn.terms);
    if (isSpare || offer.terms.outer === withdrawn || draft.replaces === withdrawn) offer.withdraw();
  }
}
