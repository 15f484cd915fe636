import { type Field, isInjected, isTransient, keysOf, type Wiring } from "../wiring/model.js";
import { wiringIn } from "./contents.js";
import { circles } from "./order.js";

/** Stands among the members that some code reads, if it hands `this` on. */
export const ANYTHING = "*";

/** How many names deep a getter is taken to reach, as in `this.app.storage.db`. */
export const REACH = 3;

const outlines = /* @__PURE__ */ new WeakMap<Wiring, Outline>();

export function outlineOf(wiring: Wiring): Outline {
  let outline = outlines.get(wiring);
  if (!outline) outlines.set(wiring, (outline = new Outline(wiring)));
  return outline;
}

/** The order in which instances of one class are built up, and so the reverse of their disposal. */
export interface Sequence {
  /** The providers and `@cached` getters that keep a value, each after all that it may use. */
  readonly fields: readonly Field[];
  /** If so, only an instance can tell which of the possible uses are real. */
  readonly isCircular: boolean;
  /** Whether there is no circle, and no provider's class builds anything in turn. */
  readonly isFlat: boolean;
}

/** Which members of a class may use which, for all its instances. Each answer is worked out once. */
export class Outline {
  readonly #wiring: Wiring;
  readonly #reads = new Map<string, string[]>();
  readonly #fields = new Map<string, Field[]>();
  readonly #near = new Map<string, string[]>();
  #asks: string[] | undefined;
  #sequence: Sequence | undefined;

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
    for (let layer: Wiring | undefined = wiring; layer; layer = layer.parent) {
      for (const [name, used] of layer.spec.uses ?? []) this.#reads.set(name, [...this.reads(name), ...used]);
    }
    for (const field of wiring.fields.values())
      this.#fields.set(field.name, [...this.fields(field.name), field]);
  }

  /** The members that the code of a getter, method or initializer reads. */
  reads(name: string): readonly string[] {
    return this.#reads.get(name) ?? [];
  }

  /** The fields of one name, a superclass's first. */
  fields(name: string): readonly Field[] {
    return this.#fields.get(name) ?? [];
  }

  /** The names that a member may read, on an instance or on its owners. */
  uses(name: string): string[] {
    const asked = this.fields(name).flatMap((field) =>
      isInjected(field) ? field.routes.map(({ base }) => base) : askedBy(field),
    );
    return [...this.reads(name), ...asked];
  }

  /** The names that a member uses, directly or through a few others. */
  near(start: string): readonly string[] {
    let names = this.#near.get(start);
    if (names) return names;
    const depths = new Map([[start, 0]]);
    for (const [name, depth] of depths) {
      if (depth === REACH) continue;
      for (const next of name === ANYTHING ? this.asks : this.uses(name)) {
        // A plain getter or method is only more of the same code.
        if (!depths.has(next)) depths.set(next, depth + (this.#fields.has(next) ? 1 : 0));
      }
    }
    this.#near.set(start, (names = [...depths.keys()].filter((name) => name !== start && name !== ANYTHING)));
    return names;
  }

  /** The names that an instance, or anything that it builds, may ask of its owner. */
  get asks(): readonly string[] {
    if (this.#asks) return this.#asks;
    // A module may provide its own class.
    this.#asks = [];
    const { builders, fields, named, parameters } = this.#wiring;
    const own = [...parameters, ...[...fields.values()].filter(isInjected)].flatMap(keysOf);
    const passedUp = builders.flatMap(askedBy).filter((key) => !named.has(key));
    return (this.#asks = [...new Set([...own, ...passedUp])]);
  }

  get sequence(): Sequence {
    return (this.#sequence ??= this.#order());
  }

  #order(): Sequence {
    const names = [...this.#fields.keys()];
    const groups = circles(names, (name) => (name === ANYTHING ? names : this.uses(name)));
    const fieldsOf = (group: readonly string[]): Field[] =>
      group.flatMap((name) => this.fields(name)).filter(keepsWhatItBuilds);
    // A circle that has only one such field may still run through two that its value has.
    const isCircular = groups.some((group) => {
      const [first, ...rest] = group.length > 1 ? fieldsOf(group) : [];
      return first && (rest.length > 0 || wiringBuiltBy(first)?.builders.length);
    });
    const fields = groups.flatMap(fieldsOf);
    const isFlat = !isCircular && !fields.some((field) => wiringBuiltBy(field)?.builders.length);
    return { fields, isCircular, isFlat };
  }
}

function keepsWhatItBuilds(field: Field): boolean {
  return !isInjected(field) && !isTransient(field);
}

/** The wiring of the class that a provider builds, if that class takes part. */
export function wiringBuiltBy({ builds }: Field): Wiring | undefined {
  try {
    return wiringIn((builds?.() as { prototype?: unknown } | undefined)?.prototype);
  } catch {
    // The class's file has not been evaluated, so it has no instances.
    return undefined;
  }
}

/** The names that a provider's instances may ask of its module. */
export function askedBy(field: Field): readonly string[] {
  const wiring = wiringBuiltBy(field);
  return wiring ? outlineOf(wiring).asks : [];
}
