import { fault } from "../fault.js";
import { shared } from "../realm.js";
import { memberName } from "./definition.js";
import { copyField, type Field, isDependency, labelOf } from "./field.js";
import { stateOf } from "./instances.js";
import { ABSENT, hasOwn, type Instance } from "./objects.js";
import { extrasOf, type Frame, Handle, key, stack, type State } from "./state.js";

// The path of every read: `read` gives a kept value, and else `resolve` watches for cycles while the field computes one.

// An engine folds a local constant into optimized code, but loads an import each time.
const { open: openHandle, keptValue } = Handle;
const frames = stack;
const absent = ABSENT;

/** The promises of `@cached` getters that have not been fulfilled. They may yet be forgotten, so no dependency keeps one. */
export const unfulfilled = shared("unfulfilled", new WeakSet<object>());

/** The body of every generated getter. */
export function read(self: Instance, field: Field, handle: unknown = self[key]): unknown {
  return keptValue(handle, self, field) ?? resolve(self, field, handle);
}

/**
 * Finds or builds a value, with a frame on the stack. V8 does not inline a function of this length, and that keeps `read`
 * small enough to be inlined everywhere. Run the benchmark before you split it.
 */
const resolve = (self: Instance, declared: Field, handle: unknown): unknown => {
  let state = openHandle(handle);
  if (state === undefined || state.self !== self) {
    // Auto-binders and mockers read every property of a prototype.
    if (hasOwn(self, "constructor") && self.constructor?.prototype === self) return undefined;
    // This is a proxy, a copy, or an instance that does not carry its state.
    checkReceiver(self, declared);
    state = stateOf(self);
  }
  let field = state.fields[declared.index];
  if (field !== declared && field?.details.original !== declared) field = fieldIn(state, declared);
  if (state.extras?.assigned?.has(field)) return state.values[field.index];
  const parent = frames.top;
  const frame: Frame = { state, field, parent, target: undefined, instance: undefined, base: undefined };
  if (field.activeReads > 0) checkForCycle(frame);
  frames.top = frame;
  field.activeReads++;
  try {
    const { hook } = state.tree;
    const value = (field.read ?? hook ?? obtain)(state, field);
    return value === absent ? withoutValue(frame, []) : value;
  } catch (error) {
    // V8 aborts the process if it has to compile a regular expression on a stack that is nearly full.
    const message = error instanceof Error ? String(error.message) : "";
    if (!message.startsWith("Maximum call stack") && !message.startsWith("too much recursion")) throw error;
    let depth = 0;
    for (let earlier = parent; earlier; earlier = earlier.parent) depth++;
    // In a short chain, the user's own code has filled the stack. If it is too full even for this, the next frame out tries again.
    throw depth < 100 ? error : tooDeep(frame, error);
  } finally {
    field.activeReads--;
    frames.top = parent;
  }
};

export function obtainThroughHook(state: State, field: Field): unknown {
  return state.tree.hook ? state.tree.hook(state, field) : obtain(state, field);
}

export function obtain(state: State, field: Field): unknown {
  const handler = field.kind === "dependency" ? state.tree.overrides : state.extras?.guard;
  return handler === undefined ? keptOrComputed(state, field) : handler.resolve(state, field);
}

/** Gives `ABSENT` for a dependency that no owner has. */
export function keptOrComputed(state: State, field: Field): unknown {
  const { values } = state;
  if (field.index in values) return values[field.index];
  if (field.kind !== "dependency") {
    const built = field.compute(state, field);
    return field.keeps ? (values[field.index] = built) : built;
  }
  const found = state.owner === undefined ? absent : field.compute(state.owner, field);
  if (mayBeKept(found)) values[field.index] = found;
  else if (found !== absent) (extrasOf(state).unkept ??= new Set()).add(field);
  return found;
}

export function mayBeKept(found: unknown): boolean {
  return found !== absent && !(found instanceof Promise && unfulfilled.has(found));
}

/** The result of a dependency that nothing provides. `bases` are those that its routes led to. */
export function withoutValue({ state, field, parent }: Frame, bases: readonly unknown[]): undefined {
  // A forwarding base is merely absent, since the field that wants it may still come from elsewhere.
  if (field.flags.optional || (parent?.state === state && parent.base === field.name)) return undefined;
  const label = memberName(state.self, field.name);
  throw fault("MISSING", label, (say) => say.missing(label, field, state.owner, bases));
}

function checkForCycle(frame: Frame): void {
  const { state, field } = frame;
  for (let earlier = frame.parent; earlier; earlier = earlier.parent) {
    if (earlier.state === state && earlier.field === field)
      throw fault("CYCLE", labelOf(field), (say) => say.cycle(frame, earlier));
    // A cycle through a constructor is reported when that provider comes up again, with its whole path.
    if (isDependency(field) && !isDependency(earlier.field)) return;
  }
}

function tooDeep(frame: Frame, cause: unknown): Error {
  return fault("TOO_DEEP", labelOf(frame.field), (say) => say.tooDeep(frame), { cause });
}

export function checkReceiver(self: Instance, field: Field): void {
  if (!(field.name in self) && !isPrivate(field))
    throw fault("INVALID_ARGUMENT", labelOf(field), (say) => say.strayAccessor(self, field.name));
}

export function isPrivate({ name, declarer }: Field): boolean {
  return !!declarer!.options.privateNames?.includes(name);
}

/** Reads a member as its class would, also if it is `#private`. */
export function readOwn({ self }: State, field: Field): unknown {
  return isPrivate(field) ? read(self, field) : self[field.name];
}

/** The version of a declared field that applies to `state`. One that a mixin brought is added to the class now. */
export function fieldIn({ definition }: State, declared: Field): Field {
  const isVersion = (field: Field): boolean => field === declared || field.details.original === declared;
  const { fields } = definition;
  const known = fields.find(isVersion);
  if (known) return known;
  const copy = copyField(declared);
  copy.index = fields.push(copy) - 1;
  definition.builds ||= !isDependency(copy);
  definition.fieldsByName = undefined;
  return copy;
}
