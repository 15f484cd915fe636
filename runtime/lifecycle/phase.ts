import type { State } from "../engine/state.js";
import type { Disposal } from "./disposal.js";

// A module's state machine, as `spec/lifetimes.md` gives it. `start`, `dispose` and `override` all ask here.

export type Phase = "open" | "starting" | "disposing" | "disposed";

/** A call of `start` that is under way, or that has failed. */
export interface Startup {
  readonly ended: Promise<void>;
  /** The names of the awaited getters that it is waiting for. */
  pending(): string[];
}

declare module "../engine/state.js" {
  interface Extras {
    startup?: Startup | undefined;
    /** The disposal that has taken this object on. It stays for good. */
    disposal?: Disposal;
    /** Whether the signal of a `start` or `dispose` has aborted. */
    wasAborted?: true;
  }
}

export function phaseOf({ extras }: State): Phase {
  if (extras?.disposal) return extras.disposal.isOver ? "disposed" : "disposing";
  return extras?.startup ? "starting" : "open";
}

/** Whether disposal has begun or ended. Neither can be undone. */
export function isClosing(state: State): boolean {
  return !!state.extras?.disposal;
}
