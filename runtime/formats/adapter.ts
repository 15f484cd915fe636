// Turns a class that an earlier plugin compiled into one of today's. Its getters inlined parts of an engine
// that is gone, so they are replaced. Only those of `@cached` members stay, since they may be private or decorated.
import { define } from "../engine/define.js";
import { type ClassOptions, definitionOf } from "../engine/definition.js";
import type { Field, Flags } from "../engine/field.js";
import { type Constructor, descriptorOf, type Instance } from "../engine/objects.js";
import { read } from "../engine/read.js";
import { type Frame, key as stateKey, stack } from "../engine/state.js";
import { write } from "../engine/write.js";
import { ReactorDiError } from "../error.js";
import { awaited } from "../fields/awaited.js";
import { cached, type CachedOptions } from "../fields/cached.js";
import { forward } from "../fields/forward.js";
import { inject } from "../fields/inject.js";
import { installGetter, list } from "../fields/list.js";
import { path } from "../fields/path.js";
import { argumentFor, provide } from "../fields/provide.js";
import { membersReadBy, nearestParameters } from "../graph/declared.js";
import { shared } from "../realm.js";

/** A field or parameter, as the earlier formats describe it. */
export interface OldField extends Flags {
  /** What the getter of a `@cached` member passes to `read`. */
  readonly slot?: symbol;
  readonly path?: unknown;
  readonly builds?: () => unknown;
  readonly classes?: readonly (() => unknown)[];
  readonly body?: symbol;
  readonly options?: CachedOptions | undefined;
  readonly mayBeAwaited?: true;
}

export interface OldClass extends Omit<ClassOptions, "forwards" | "uses"> {
  readonly forwards?: readonly (readonly [base: string, prefix: string])[];
  readonly uses?: readonly (readonly [member: string, reads: readonly string[]])[];
  readonly parameters?: Readonly<Record<string, OldField>>;
  readonly fields?: Readonly<Record<string, OldField | (() => unknown)>>;
}

const known = /* @__PURE__ */ shared("oldFormats", {
  /** For each prototype, the `@cached` getters of its class and its superclasses. */
  gettersByPrototype: /* @__PURE__ */ new WeakMap<object, Map<symbol, Field>>(),
  /** The latest getter of each slot, for a class that a mixin has copied it to. */
  getters: /* @__PURE__ */ new Map<symbol, Field>(),
  /** For each parameter, how its default value finds it. */
  finders: /* @__PURE__ */ new WeakMap<Field, Field["compute"]>(),
  /** For a constructor that is running, how many of its parameters have had their turn. */
  filled: /* @__PURE__ */ new WeakMap<Frame, number>(),
});

/** These formats gave a builder only to a class whose construction reads no field. */
export function defineOld(type: Constructor, name: string, old: OldClass, hasBuilder: boolean): void {
  const { prototype } = type;
  const {
    fields: oldFields = {},
    parameters: oldParameters,
    forwards = [],
    uses: oldUses = [],
    ...options
  } = old;
  const getters = new Map(gettersOf(prototype));
  const fields = mapValues(oldFields, (given, key) => {
    const described = typeof given === "function" ? { builds: given } : given;
    const field = toField(hasBuilder ? described : { ...described, early: true }, prototype, key);
    if (described.body) for (const map of [getters, known.getters]) map.set(described.slot!, field);
    else installGetter(prototype, key, field);
    return field;
  });
  known.gettersByPrototype.set(prototype, getters);
  const uses = Object.create(null) as Record<string, string[]>;
  for (const [member, reads] of oldUses) (uses[member] ??= []).push(...reads);
  define(() => type, name, fields, oldParameters && mapValues(oldParameters, toParameter), {
    ...options,
    uses,
    forwards: forwards.map(([base, prefix]) => forward(base, prefix, (self) => self[base])),
  });
}

function mapValues<T>(
  object: Readonly<Record<string, T>>,
  map: (value: T, key: string) => Field,
): Record<string, Field> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

function toField(old: OldField, prototype: Instance, name: string): Field {
  if (old.builds) return provide(old.builds, old);
  if (old.classes) return list(old.classes, old);
  if (!old.body) return toDependency(old);
  // A key that is computed is no name to follow, so a getter that is only such a path is told by its text.
  const isPath = /\{\s*return this(\??\.[\w$#]+)*(\?\.)?\[[^\]]+\](\??\.[\w$]+|\[[^\]]+\])*;?\s*\}$/.test(
    String(descriptorOf(prototype, old.body)?.value),
  );
  const flags = {
    ...old,
    ...(isPath && { alias: true as const }),
    get properties(): string[] {
      return namesIn(prototype, name, old.body!);
    },
  };
  return old.mayBeAwaited ? awaited(old.body, flags, old.options!) : cached(old.body, flags, old.options);
}

function toDependency(old: OldField): Field {
  if (old.path) return path(old.lookup as string, old);
  // The engine tells `get` which of the names it reads.
  const field: Field = inject((owner) => owner[field.directKey!], old);
  return field;
}

/** These formats do not give a parameter's position. The engine passes `undefined`, and the default value asks for it. */
function toParameter(old: OldField): Field {
  const parameter = toDependency(old);
  known.finders.set(parameter, parameter.compute);
  parameter.compute = () => undefined;
  return parameter;
}

/** The properties that a getter may read. These formats do not list them, so every name in its code counts. */
function namesIn(prototype: Instance, name: string, body: symbol): string[] {
  const members = new Set([name]);
  for (const member of members)
    for (const used of membersReadBy(definitionOf(prototype), member)) members.add(used);
  const helpers = [...members]
    .map((member) => descriptorOf(prototype, member))
    .filter((found) => !found?.set);
  const code = [prototype[body], ...helpers.map((found) => found?.get ?? (found?.value as unknown))].join(
    "\n",
  );
  return (
    code
      .replace(/"[^"\n]*"(?!\])|'[^'\n]*'(?!\])/g, "")
      .match(/[\p{ID_Continue}$]+(?![\p{ID_Continue}$]|\s*(\(|=[^=]))/gu) ?? []
  );
}

function gettersOf(object: object | null): Map<symbol, Field> | undefined {
  return object
    ? (known.gettersByPrototype.get(object) ?? gettersOf(Object.getPrototypeOf(object)))
    : undefined;
}

const getterAt = (self: Instance, slot: symbol): Field =>
  gettersOf(self)?.get(slot) ?? known.getters.get(slot)!;

export function readSlot(self: Instance, slot: symbol): unknown {
  return read(self, getterAt(self, slot), self[stateKey]);
}

export function writeSlot(self: Instance, slot: symbol, value: unknown): void {
  write(self, getterAt(self, slot), value);
}

/** The default value of a named constructor parameter: its owner's answer, or none after a plain `new`. */
export function argument({ prototype }: Constructor, name: string): unknown {
  const frame = stack.top;
  const target = frame?.target;
  if (!frame || target?.prototype !== prototype) return undefined;
  const parameters = nearestParameters(target.definition);
  const index = parameters.findIndex((parameter) => parameter.name === name);
  const compute = known.finders.get(parameters[index]!);
  // A subclass with a constructor of its own chooses what to pass to `super`, and a parameter that
  // comes up again belongs to a plain `new` of the same class.
  if (!compute || index < (known.filled.get(frame) ?? 0)) return undefined;
  known.filled.set(frame, index + 1);
  // A plain `new` in the code that gives the argument must not take the owner.
  frame.target = undefined;
  try {
    return argumentFor(frame.state, { ...parameters[index]!, compute });
  } finally {
    frame.target = target;
  }
}

/** Only the replaced code calls this, but a bundler checks that each name exists. */
export function replaced(): never {
  throw new ReactorDiError(
    "NOT_COMPILED",
    "A getter or builder from an earlier version of the plugin was called directly. Compile its file again.",
  );
}
