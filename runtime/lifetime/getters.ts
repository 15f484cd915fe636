import { type Holder, singleton } from "../realm.js";
import { descriptorOf, isInEffect } from "../wiring/members.js";
import { type Field, fieldOf, isInjected, type Wiring } from "../wiring/model.js";
import { classesUnder, guests, withProviders } from "./classes.js";
import { lineOf } from "./contents.js";
import { fakesFor, readUnderFakes } from "./shadow.js";

// Components that kept the real value cannot be found, since a module does not remember its
// transients. So while an override is in force, the getters of open fields look for fakes first.

type Getter = (this: Holder) => unknown;

const swaps = /* @__PURE__ */ singleton("swaps", {
  /** The number of overrides in force. */
  users: 0,
  /** By each getter that was put in, how to take it out. */
  undo: /* @__PURE__ */ new Map<Getter | undefined, () => void>(),
});

/** Swaps the getters of all classes whose instances may see a fake in `module`. */
export function swapGetters(module: Holder): void {
  swaps.users++;
  guests.onArrival = (wiring) => withProviders([wiring]).forEach(swapClass);
  classesUnder(lineOf(module)).forEach(swapClass);
}

/** Ends one `swapGetters`. After the last, reads are as fast as before. */
export function releaseGetters(): void {
  if (--swaps.users > 0) return;
  guests.onArrival = undefined;
  for (const undo of [...swaps.undo.values()].toReversed()) undo();
  swaps.undo.clear();
}

function swapClass({ prototype, named }: Wiring): void {
  for (const field of named.values())
    if (isInjected(field) && isInEffect(prototype, field)) swap(prototype, field);
}

// The accessor may be inherited, also when a foreign decorator has replaced the class with a subclass.
function swap(prototype: object, field: Field): void {
  const { name, slot } = field;
  const own = Object.getOwnPropertyDescriptor(prototype, name);
  const descriptor = descriptorOf(prototype, name)!;
  const usual = descriptor.get as Getter;
  if (swaps.undo.has(usual)) return;

  function get(this: Holder): unknown {
    try {
      const family = fakesFor(this);
      return family ? readUnderFakes(this, fieldOf(this, slot), family) : usual.call(this);
    } finally {
      // The first read on a frozen instance replaces its class's getter.
      if (swaps.users > 0 && !Object.isExtensible(this)) swap(prototype, field);
    }
  }
  Object.defineProperty(prototype, name, { ...descriptor, get });
  swaps.undo.set(get, () => {
    if (Object.getOwnPropertyDescriptor(prototype, name)?.get !== get) return;
    if (own) Object.defineProperty(prototype, name, own);
    else Reflect.deleteProperty(prototype, name);
  });
}
