import { ABSENT, type Holder } from "../realm.js";
import { ownerOf } from "./identity.js";
import { type Dependency, fieldNamed, keysOf, wiringOf } from "./model.js";
import { descriptorOf, has } from "./reflect.js";
import { noteOf } from "./slots.js";
import { stack } from "./stack.js";

type Method = (...args: unknown[]) => unknown;

/** A construction this deep must spare the stack. */
const DEEP = 64;

// One bound copy per method and object, so that a listener can be removed again.
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

/**
 * What `source[key]` gives to an open field or a parameter. `first` is that member if the caller has read
 * it, or else `ABSENT`: a getter must not run twice.
 */
export function answer(source: Holder, key: string, wanted: Dependency, first: unknown): unknown {
  const field = wiringOf(source)?.named.get(key);
  if (field?.awaited) return field.awaited.serve(source, field, wanted);
  // The engine reaches a getter by a variable key through native frames, which would end a long chain early.
  const getter = stack.depth < DEEP ? undefined : descriptorOf(source, key)?.get;
  const value: unknown = first === ABSENT ? (getter ? getter.call(source) : source[key]) : first;
  return typeof value === "function" ? bindMethod(source, key, value as Method) : value;
}

// Binding would hide the identity and the properties of a function that is merely data: a class,
// an arrow, a mock, an Express app, or whatever a getter returns.
function bindMethod(source: object, key: string, method: Method): Method {
  if (descriptorOf(source, key)?.get) return method;
  const code = Function.prototype.toString.call(method);
  const isData = Object.hasOwn(source, key)
    ? Object.keys(method).length > 0 ||
      !/\bthis\b/.test(code) ||
      /^(class\b|(async\s*)?\(|(async\s+)?[\w$]+\s*=>)/.test(code)
    : /^class\b/.test(code);
  if (isData) return method;
  const bound = boundMethods.get(source) ?? new WeakMap<Method, Method>();
  if (!bound.has(method)) boundMethods.set(source, bound.set(method, method.bind(source)));
  return bound.get(method)!;
}

/** Asks `owner` and the owners above it, and gives `ABSENT` if none answers. `first` is the nearest answer. */
export function lookUp(owner: Holder | undefined, wanted: Dependency, first: unknown): unknown {
  let keys = keysOf(wanted);
  for (let source = owner; source; source = ownerOf(source)) {
    for (const key of keys) {
      if (!has(source, key)) continue;
      const value = answer(source, key, wanted, first);
      // An owner's optional field that found nothing is no answer, though it reads as `undefined`.
      const field = value === undefined && fieldNamed(source, key);
      if (!field || !field.optional || noteOf(source, field.slot)) return value;
      // Unless a base answered, it has asked the owners above. Asking again would double the work at every level.
      if (field.routes.length === 0) keys = keys.filter((other) => !keysOf(field).includes(other));
      first = ABSENT;
    }
  }
  return wanted.path ? wanted.path(owner, wanted) : ABSENT;
}
