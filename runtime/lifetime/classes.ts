import { type Constructor, type Holder, singleton } from "../realm.js";
import { type Wiring, wiringOf } from "../wiring/model.js";
import { wiringBuiltBy } from "./outline.js";

// An override must reach every class whose instances a module may own. Providers name most of them.
// The rest are those that `createScope` and `build` were given, which are remembered here, weakly.

interface Guests {
  readonly known: WeakSet<Wiring>;
  readonly references: Set<WeakRef<Wiring>>;
  /** Set while an override is in force, which must reach those that come meanwhile. */
  onArrival: ((wiring: Wiring) => void) | undefined;
}

export const guests = /* @__PURE__ */ singleton<Guests>("guests", {
  known: /* @__PURE__ */ new WeakSet(),
  references: /* @__PURE__ */ new Set(),
  onArrival: undefined,
});

/** The size at which the references are next swept: classes may be made in a loop. */
let sweepAt = 64;

export function admit(type: Constructor): void {
  const { known, references } = guests;
  const wiring = wiringOf(type.prototype);
  if (!wiring || known.has(wiring)) return;
  known.add(wiring);
  if (references.add(new WeakRef(wiring)).size >= sweepAt) sweepAt = 2 * liveGuests().length + 64;
  guests.onArrival?.(wiring);
}

function liveGuests(): Wiring[] {
  return [...guests.references].flatMap((reference) => {
    const wiring = reference.deref();
    if (!wiring) guests.references.delete(reference);
    return wiring ?? [];
  });
}

/** The classes of `modules` and of all that they may own. */
export function classesUnder(modules: readonly Holder[]): Set<Wiring> {
  return withProviders([...modules.flatMap((module) => wiringOf(module) ?? []), ...liveGuests()]);
}

/** Some classes, and those that they build at any depth. */
export function withProviders(wirings: readonly Wiring[]): Set<Wiring> {
  const found = new Set(wirings);
  for (const { builders } of found) {
    for (const built of builders.map(wiringBuiltBy)) if (built) found.add(built);
  }
  return found;
}
