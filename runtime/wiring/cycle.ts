import { ReactorDiError } from "../error.js";
import { realm } from "../realm.js";

// Frames notice a circle. Builders open none, to stay fast: they only count, give way to frames once
// they are deep, and add themselves to the path as the error passes them.

// An engine folds a local constant into optimized code, but loads an import each time.
const state = realm;

/** Deeper than real programs nest, and well within the stack. */
const BUILDER_DEPTH = 256;

/** On a `CYCLE` error: the slots that were being built, by depth. */
const PATH = Symbol.for("reactor-di.path");

type Cycle = Error & { [PATH]?: symbol[] };

/** The error for reaching `slot` again. */
export function cycle(slot: symbol): Error {
  const path: symbol[] = [];
  path[realm.depth] = slot;
  for (let { frame } = realm; frame; frame = frame.outer) path[frame.depth] = frame.slot;
  return Object.defineProperty(new ReactorDiError("CYCLE", describe(path)), PATH, { value: path });
}

/** The path from the first read to the first repeat. */
function describe(sparse: readonly symbol[]): string {
  const path = Object.values(sparse);
  const steps = path.slice(0, path.findIndex((step, index) => path.indexOf(step) < index) + 1);
  return `Construction runs in a circle: ${steps.map((step) => step.description).join(" -> ")}. Make one of these dependencies an open field, and read it after construction.`;
}

/** Starts a builder that has arguments to ask for. If it says no, the caller must use `construct`. */
export function descend(): boolean {
  return state.depth < BUILDER_DEPTH && ++state.depth > 0;
}

export function ascend(): void {
  state.depth--;
}

/** Ends a builder that failed, and gives the error to throw on. */
export function unwind(error: unknown, slot: symbol): unknown {
  const depth = --realm.depth;
  const passing = error as Cycle | undefined;
  const path = passing?.[PATH];
  if (path) {
    path[depth] = slot;
    const { message, stack = "" } = passing;
    passing.message = describe(path);
    passing.stack = stack.replace(message, () => passing.message);
  }
  return error;
}
