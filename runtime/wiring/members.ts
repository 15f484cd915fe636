import { ABSENT, type Holder, OWNER, realm } from "../realm.js";
import { type DependencySpec, type Field, keysOf, wiringOf } from "./model.js";
import { noteOf } from "./slots.js";

type Method = (...args: unknown[]) => unknown;

/** A construction this deep must spare the stack. */
const DEEP = 64;

// One bound copy per method and object, so that a listener can be removed again.
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

export function isObject(value: unknown): value is Holder {
  return typeof value === "object" && value !== null;
}

/** An object and its prototypes, without the `Object.prototype` of any realm. */
export function layersOf(object: object | null): object[] {
  if (!object) return [];
  const prototype = Object.getPrototypeOf(object) as object | null;
  return prototype || !Object.hasOwn(object, "isPrototypeOf") ? [object, ...layersOf(prototype)] : [];
}

export function descriptorOf(object: object, key: string): PropertyDescriptor | undefined {
  const layer = layersOf(object).find((candidate) => Object.hasOwn(candidate, key));
  return layer && Object.getOwnPropertyDescriptor(layer, key);
}

/** Whether `object[field.name]` is still that field: a subclass may have put a plain member there. */
export function isInEffect(object: object, { name, declarer }: Field): boolean {
  return descriptorOf(object, name)?.set === descriptorOf(declarer, name)?.set;
}

export function has(source: object, key: string): boolean {
  return (
    key in source && (!(key in Object.prototype) || (key !== "constructor" && !!descriptorOf(source, key)))
  );
}

/** `value`, which was read from `source[key]`, bound to `source` if it is a method. */
export function member(source: object, key: string, value: unknown): unknown {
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

/**
 * Asks `owner` and the owners above it, and gives `ABSENT` if none answers.
 * `first` is the nearest answer, or `ABSENT` if the caller has not read it: a getter must not run twice.
 */
export function lookUp(owner: Holder | undefined, wanted: DependencySpec, first: unknown): unknown {
  let keys = keysOf(wanted);
  for (; owner; owner = owner[OWNER]) {
    let further = keys;
    for (const key of keys) {
      if (!has(owner, key)) continue;
      const value = first === ABSENT ? get(owner, key) : first;
      const unresolved = value === undefined && unresolvedField(owner, key);
      if (!unresolved) return member(owner, key, value);
      // Unless a base answered, it has asked the owners above. Asking again would double the work at every level.
      if (unresolved.routes.length === 0)
        further = further.filter((other) => !keysOf(unresolved).includes(other));
      first = ABSENT;
    }
    keys = further;
  }
  return ABSENT;
}

function get(owner: Holder, key: string): unknown {
  // The engine reaches a getter by a variable key through native frames, which would end a long chain early.
  const getter = realm.depth >= DEEP ? descriptorOf(owner, key)?.get : undefined;
  return getter ? getter.call(owner) : owner[key];
}

/** An owner's optional field that found nothing is no answer, though it reads as `undefined`. */
function unresolvedField(owner: Holder, key: string): Field | undefined {
  const field = wiringOf(owner)?.named.get(key);
  const isEmpty = field?.optional && !noteOf(owner, field.slot) && isInEffect(owner, field);
  return isEmpty ? field : undefined;
}
