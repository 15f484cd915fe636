import { fieldNamed, type Definition } from "../engine/definition.js";
import { type Awaited, type Field, type Flags, isDependency, labelOf } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { hasOwn } from "../engine/objects.js";
import { readOwn } from "../engine/read.js";
import { stack, type State } from "../engine/state.js";
import { replaceValue } from "../engine/write.js";
import { fault } from "../fault.js";
import { shared } from "../realm.js";
import { cached, type CachedOptions } from "./cached.js";
import { fulfilled, isThenable, outcomeOf, track } from "./promises.js";

/** The names of all awaited getters. */
const awaitedNames = /* @__PURE__ */ shared("awaitedNames", /* @__PURE__ */ new Set<string>());
/** For each `NOT_STARTED` error, how to wait for the value that was not there. */
const waits = /* @__PURE__ */ shared("waits", /* @__PURE__ */ new WeakMap<object, () => Promise<unknown>>());
/** The tracked promise for each one that was given in a getter's place. */
const accepted = /* @__PURE__ */ shared("accepted", /* @__PURE__ */ new WeakMap<object, unknown>());

/** Describes a `@cached` getter whose options have the key `awaited`. */
/* @__NO_SIDE_EFFECTS__ */
export function awaited(body: symbol, flags: Flags | undefined, options: CachedOptions): Field {
  const field = cached(body, flags, { dispose: options.dispose });
  if (!options.awaited) return field;
  const runBody = field.compute;
  const run = (state: State, own: Field): unknown => {
    const pending = prerequisitesOf(state, own);
    if (pending.length === 0) return AWAITED.accept(runBody(state, own));
    return track(
      Promise.all(pending).then(() => run(state, own)),
      state,
      own,
    );
  };
  field.compute = run;
  field.details = { ...field.details, awaited: AWAITED, onDefine: register };
  return field;
}

function register({ name }: Field, definition: Definition): void {
  awaitedNames.add(name);
  definition.hasAwaited = true;
}

const AWAITED: Awaited = {
  accept(value) {
    if (outcomeOf(value)) return value;
    if (!isThenable(value)) return fulfilled(value);
    if (!accepted.has(value)) accepted.set(value, track(value));
    return accepted.get(value);
  },

  serve(source, field, dependency) {
    const state = stateOf(source);
    const outcome = outcomeOf(promiseOf(state, field));
    if (outcome?.status === "fulfilled") return outcome.value;
    const { top } = stack;
    const error = fault("NOT_STARTED", labelOf(field), (say) => say.notStarted(top, dependency, field));
    waits.set(error, () => settle(state, field));
    throw error;
  },
};

/** The promise that stands for an awaited getter, or for the value in its place, if there is one yet. */
export function promiseOf({ self, values }: State, { name, index }: Field): unknown {
  const own = Object.getOwnPropertyDescriptor(self, name);
  return own && !own.get ? AWAITED.accept(own.value) : values[index];
}

/** Runs an awaited getter, or what has been put in its place, and waits for it. */
export async function settle(state: State, field: Field): Promise<void> {
  let promise = promiseOf(state, field);
  if (!promise) {
    promise = AWAITED.accept(readOwn(state, field));
    // A subclass's plain getter keeps nothing, so its promise is kept here, but not as one to finalize.
    if (state.values[field.index] !== promise) replaceValue(state, field, promise);
  }
  await promise;
}

/** If `error` says that the value of an awaited getter is not there yet, runs that getter and waits for it. */
export function runGetterMissedBy(error: unknown): Promise<unknown> | undefined {
  return waits.get(error as object)?.();
}

/** A getter cannot await an open field, which gives the value itself. So it starts once those that it names are there. */
function prerequisitesOf({ self, definition }: State, { name, declarer }: Field): Promise<unknown>[] {
  const { uses = {} } = declarer!.options;
  return (hasOwn(uses, name) ? uses[name]! : []).flatMap((member) => {
    const field = fieldNamed(definition, member);
    if (!field || !isDependency(field)) return [];
    // Reading any other field might build what the getter does not need after all.
    const keys = [...field.keys, ...(field.details.routes ?? []).map(({ key }) => key)];
    try {
      if (keys.flatMap((key) => [key, ...key.split(".")]).some((key) => awaitedNames.has(key)))
        void self[member];
      return [];
    } catch (error) {
      return runGetterMissedBy(error) ?? [];
    }
  });
}
