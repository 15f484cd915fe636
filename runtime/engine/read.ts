import { fault } from "../fault.js";
import { shared } from "../realm.js";
import { memberName } from "./definition.js";
import { copyField, type Field, isDependency, labelOf } from "./field.js";
import { stateOf } from "./instances.js";
import { ABSENT, hasOwn, type Instance } from "./objects.js";
import { extrasOf, type Frame, Handle, key, type Resolve, stack, type State } from "./state.js";

// The path of every read: `read` gives a kept value, and else `resolve` watches for cycles while the field computes one.
// Both stay on the call stack for each link in a chain of dependencies, so they have few variables, and leave the rest to helpers.

// An engine folds a local constant into optimized code, but loads an import each time.
const { open: openHandle, keptValue } = Handle;
const frames = stack;
const absent = ABSENT;

/** The promises of `@cached` getters that have not been fulfilled. They may yet be forgotten, so no dependency keeps one. */
export const unfulfilled = shared("unfulfilled", new WeakSet<object>());

/** The body of every generated getter. */
export function read(self: Instance, field: Field, handle: unknown): unknown {
  return keptValue(handle, self, field) ?? resolve(self, field, handle);
}

/**
 * Finds or builds a value, with a frame on the stack. V8 does not inline a function of this length, and that keeps `read`
 * small enough to be inlined everywhere. Run the benchmark before you split it.
 */
const resolve = (self: Instance, field: Field, handle: unknown): unknown => {
  let state = openHandle(handle);
  if (state === undefined || state.self !== self) {
    // Auto-binders and mockers read every property of a prototype.
    if (hasOwn(self, "constructor") && self.constructor?.prototype === self) return undefined;
    // This is a proxy, a copy, or an instance that does not carry its state.
    checkReceiver(self, field);
    state = stateOf(self);
  }
  if (state.fields[field.index] !== field) field = fieldIn(state, field);
  if (state.extras?.assigned?.has(field)) return state.values[field.index];
  const frame: Frame = {
    state,
    field,
    parent: frames.top,
    target: undefined,
    instance: undefined,
    base: undefined,
  };
  if (field.activeReads > 0) checkForCycle(frame);
  frames.top = frame;
  field.activeReads++;
  let value: unknown;
  try {
    if (field.read !== undefined) value = field.read(state, field);
    else if (state.tree.hook !== undefined) value = state.tree.hook(state, field);
    else if (handlerOf(state, field) !== undefined || field.index in state.values)
      value = obtain(state, field);
    else {
      // This is all that `obtain` would do here, and it would take two more places on the call stack.
      value = field.compute(startOf(state, field), field);
      keep(state, field, value);
    }
    if (value === absent) value = withoutValue(frame, []);
  } catch (error) {
    // A `finally` would make each call take more of the call stack.
    field.activeReads--;
    frames.top = frame.parent;
    throw explain(frame, error);
  }
  field.activeReads--;
  frames.top = frame.parent;
  return value;
};

function checkForCycle(frame: Frame): void {
  const { state, field } = frame;
  for (let earlier = frame.parent; earlier; earlier = earlier.parent) {
    if (earlier.state === state && earlier.field === field)
      throw fault("CYCLE", labelOf(field), (say) => say.cycle(frame, earlier));
    // A cycle through a constructor is reported when that provider comes up again, with its whole path.
    if (isDependency(field) && !isDependency(earlier.field)) return;
  }
}

/** Turns the end of the call stack into an error that names the chain of dependencies. */
function explain(frame: Frame, error: unknown): unknown {
  // V8 aborts the process if it has to compile a regular expression on a stack that is nearly full.
  const message = error instanceof Error ? String(error.message) : "";
  if (!message.startsWith("Maximum call stack") && !message.startsWith("too much recursion")) return error;
  let depth = 0;
  for (let earlier = frame.parent; earlier; earlier = earlier.parent) depth++;
  // In a short chain, the user's own code has filled the stack. If it is too full even for this, the next frame out tries again.
  return depth < 100
    ? error
    : fault("TOO_DEEP", labelOf(frame.field), (say) => say.tooDeep(frame), { cause: error });
}

function handlerOf(state: State, field: Field): { resolve: Resolve } | undefined {
  return field.kind === "dependency" ? state.tree.overrides : state.extras?.guard;
}

export function obtainThroughHook(state: State, field: Field): unknown {
  return state.tree.hook ? state.tree.hook(state, field) : obtain(state, field);
}

export function obtain(state: State, field: Field): unknown {
  const handler = handlerOf(state, field);
  return handler === undefined ? keptOrComputed(state, field) : handler.resolve(state, field);
}

/** Gives `ABSENT` for a dependency that no owner has. */
export function keptOrComputed(state: State, field: Field): unknown {
  if (field.index in state.values) return state.values[field.index];
  return keep(state, field, field.compute(startOf(state, field), field));
}

/** A dependency is looked for from the owner upwards. If there is none, that search ends at once. */
function startOf(state: State, field: Field): State {
  return field.kind === "dependency" ? state.owner! : state;
}

function keep(state: State, field: Field, value: unknown): unknown {
  if (field.kind !== "dependency") return field.keeps ? (state.values[field.index] = value) : value;
  if (mayBeKept(value)) state.values[field.index] = value;
  else if (value !== absent) (extrasOf(state).unkept ??= new Set()).add(field);
  return value;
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

export function checkReceiver(self: Instance, field: Field): void {
  if (!(field.name in self) && !isPrivate(field))
    throw fault("INVALID_ARGUMENT", labelOf(field), (say) => say.strayAccessor(self, field.name));
}

export function isPrivate({ name, declarer }: Field): boolean {
  return !!declarer!.options.privateNames?.includes(name);
}

/** Reads a member as its class would, also if it is `#private`. */
export function readOwn({ self }: State, field: Field): unknown {
  return isPrivate(field) ? read(self, field, self[key]) : self[field.name];
}

/** The version of a declared field that applies to `state`. One that a mixin brought is added to the class now. */
export function fieldIn({ definition }: State, declared: Field): Field {
  const isVersion = (field: Field): boolean => field === declared || field.details.original === declared;
  const { fields } = definition;
  const atIndex = fields[declared.index];
  const known = atIndex && isVersion(atIndex) ? atIndex : fields.find(isVersion);
  if (known) return known;
  const copy = copyField(declared);
  copy.index = fields.push(copy) - 1;
  definition.builds ||= !isDependency(copy);
  definition.fieldsByName = undefined;
  return copy;
}
