import { type Definition, definitionOf, fieldNamed } from "../engine/definition.js";
import { createField, type Field, type Flags, isDependency } from "../engine/field.js";
import { ABSENT, descriptorOf, has, hasOwn, type Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { shared } from "../realm.js";

/** Describes an open field or a constructor parameter. `get` reads its name from an owner. */
/* @__NO_SIDE_EFFECTS__ */
export function inject(get: Field["get"], flags?: Flags): Field {
  const field = createField("dependency", findInOwners, flags);
  field.get = get;
  return field;
}

/** Asks `owner` and the owners above it, up to but without `until`. Gives `ABSENT` if none answers. */
export function findInOwners(owner: State | undefined, dependency: Field, until?: State): unknown {
  let { keys } = dependency;
  for (; owner !== undefined && owner !== until; owner = owner.owner) {
    for (let index = 0, asked = keys; index < asked.length; index++) {
      let value: unknown;
      // This is `readMember` without its place on the call stack, since the member may be the next link of a long chain.
      if (asked[index] === dependency.directKey && !owner.definition.hasAwaited) {
        value = dependency.get!(owner.self);
        value = answerOf(owner.self, asked[index]!, value);
      } else value = readMember(owner.self, owner.definition, asked[index]!, dependency);
      if (value === ABSENT) continue;
      if (value !== undefined || !isEmptyOptional(owner, asked[index]!)) return value;
      keys = keysLeftBy(owner, asked[index]!, keys);
    }
  }
  return ABSENT;
}

/** An owner's field has asked the owners above. Asking them again would double the work at every level. */
function keysLeftBy({ definition }: State, name: string, keys: readonly string[]): readonly string[] {
  const field = fieldNamed(definition, name)!;
  return field.read ? keys : keys.filter((key) => !field.keys.includes(key));
}

/** An owner's optional field that found nothing reads as `undefined`, but is no answer. */
function isEmptyOptional({ self, definition, values }: State, key: string): boolean {
  const field = fieldNamed(definition, key);
  const isEmpty = field?.flags.optional && !(field.index in values) && descriptorOf(self, key)?.set;
  return !!isEmpty && isDependency(field);
}

/** What `source[key]` gives to a dependency, or `ABSENT` if there is no such member. */
export function readMember(
  source: Instance,
  definition: Definition | undefined,
  key: string,
  dependency: Field,
): unknown {
  if (definition?.hasAwaited === true) {
    const field = fieldNamed(definition, key);
    if (field?.details.awaited) return field.details.awaited.serve(source, field, dependency);
  }
  const isDirect = key === dependency.directKey;
  if (!isDirect && !has(source, key)) return ABSENT;
  return answerOf(source, key, isDirect ? dependency.get!(source) : source[key]);
}

/** What a dependency gets for the value that `source[key]` gave. */
function answerOf(source: Instance, key: string, value: unknown): unknown {
  if (typeof value === "function") return bindMethod(source, key, value as Method);
  return value !== undefined || key in source ? value : ABSENT;
}

type Method = (...args: unknown[]) => unknown;

/** One bound copy for each object and method, so that a listener can be removed again. */
const boundMethods = shared("boundMethods", new WeakMap<object, Map<Method, Method>>());

function bindMethod(source: Instance, key: string, method: Method): Method {
  if (!isMethod(source, key, method)) return method;
  const bound = boundMethods.get(source) ?? new Map<Method, Method>();
  if (!bound.has(method)) boundMethods.set(source, bound.set(method, method.bind(source)));
  return bound.get(method)!;
}

/** Binding would hide the identity and the properties of a function that is data: a class, an arrow or a mock. */
function isMethod(source: Instance, key: string, method: Method): boolean {
  if (!descriptorOf(source, key)?.value) return false;
  const code = Function.prototype.toString.call(method);
  if (/^class\b/.test(code)) return false;
  if (!hasOwn(source, key)) return true;
  // A class's methods are on its prototype. In an object literal or in a method's place, only its text tells a method from an arrow.
  const hasMembers = Object.keys({ ...method, ...method.prototype }).length > 0;
  const isData = definitionOf(source) && !descriptorOf(Object.getPrototypeOf(source), key)?.value;
  return !isData && !hasMembers && /^(?!(async)?\s*(\(|[\w$]+\s*=>))[^]*\bthis\b/.test(code);
}
