import { nameOf } from "../engine/definition.js";
import { type Field, isDependency, labelOf } from "../engine/field.js";
import { type Instance, isClass, isObject } from "../engine/objects.js";
import type { Frame } from "../engine/state.js";
import { explainMissing, hint } from "./missing.js";

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (isObject(value)) return `an instance of ${nameOf(value)}`;
  return `a ${isClass(value) ? "class" : typeof value}`;
}

/** The fields whose reads are under way, from the one after `before` to `last`. */
function fieldsUpTo(last: Frame | undefined, before?: Frame): Field[] {
  const fields = [];
  for (let frame = last; frame && frame !== before; frame = frame.parent) fields.push(frame.field);
  return fields.reverse();
}

/** The providers and getters that are being built, outermost first. */
const buildingUpTo = (last: Frame | undefined): Field[] =>
  fieldsUpTo(last).filter((field) => !isDependency(field));
const pathOf = (fields: readonly Field[]): string => fields.map(labelOf).join(" -> ");

function explainCycle(last: Frame, first: Frame): string {
  if (isDependency(last.field))
    return `Fields get their values from each other in a cycle: ${pathOf(fieldsUpTo(last, first.parent))}. Give one of them a value of its own.`;
  return `Construction runs in a cycle: ${pathOf(buildingUpTo(last))}. Inject one of these dependencies into a field, as in "declare name: Type", and read it only after construction.`;
}

function explainTooDeep(last: Frame): string {
  const building = buildingUpTo(last);
  const fields = building.length > 8 ? building : fieldsUpTo(last);
  return `The call stack ended ${fields.length} dependencies deep: ${pathOf(fields.slice(0, 4))} -> … -> ${pathOf(fields.slice(-4))}. Inject one of these dependencies into a field that is read only after construction, or read the deepest ones first.`;
}

/** The cause and the remedy of each error of the main entry. */
export const EXPLANATIONS = {
  missing: explainMissing,
  cycle: explainCycle,
  tooDeep: explainTooDeep,
  noMember: (module: Instance, key: string): string =>
    `${nameOf(module)} has no member ${key}${hint(module, key) || "."} Declare it there, or leave it out of the values.`,
  notANestedModule: (path: string, label: string): string =>
    `The key ${path} leads through ${label}, which is not a nested module that is built and kept there. Make it a provider with a caching strategy, or replace ${label} as a whole.`,
  notStarted: (top: Frame | undefined, dependency: Field, getter: Field): string =>
    `${labelOf(getter)} is an awaited getter, and its value is not there yet: ${pathOf([...buildingUpTo(top), dependency, getter])}. Call await start(module) first, on the module that has it or on one that keeps that in a provider. Another awaited getter must await ${labelOf(getter)} before it makes this read.`,
  disposed: (label: string, verb: string): string =>
    `${label} was ${verb} after its module was disposed of. Finish the work before dispose(), or create a new module.`,
  disposedWhileStarting: (name: string): string =>
    `${name} was disposed of before start() ended. Wait for start() before dispose(), or create a new module.`,
  scopeDisposed: (label: string, scope: string): string =>
    `${label} was read inside a scope, ${scope}, that has been disposed of. Await the work before the scope ends, or give work that outlives it a scope of its own.`,
  aborted: (caller: string, name: string, pending: readonly string[]): string =>
    `${caller}() of ${name} was aborted${pending.length > 0 ? ` while waiting for ${pending.join(", ")}` : ""}. Work that ends later is still finalized, unless the process has exited. Allow more time, or give the slow work a time-out of its own.`,
  onlyAType: (label: string): string =>
    `${label} cannot be built: its type is not a class at run time. Write Make<Type, Class> to build a class, or Lookup<Type> to take the value from an owner. If it is a class, it has not been loaded yet, and an import cycle is the likely cause: import it from its own file, not from an index file.`,
  notLoaded: (label: string): string =>
    `${label} cannot be built: its class has not been loaded yet. An import cycle is the likely cause. Import the class from its own file, not from an index file, or make this read after all files have loaded.`,
  strayAccessor: (self: Instance, name: string): string =>
    `The getter ${name} was called on ${kindOf(self)}, which has no such field. Copy the accessor to its class, or extend the class that has it.`,
  strategy: (name: string, given: unknown): string =>
    `@module on ${name} got ${String(given)}. Pass a member of CachingStrategy.`,
  disposeOption: (label: string, given: unknown): string =>
    `The dispose option of ${label} is ${String(given)}. Pass a function or false.`,
  hiddenAwaited: (label: string): string =>
    `The options of ${label} hide awaited from the plugin. Write @cached({ awaited: true, ...options }).`,
  notAClass: (caller: string, given: unknown): string =>
    `${caller}() needs a class, and got ${kindOf(given)}. Pass the class itself.`,
  notAnInstance: (caller: string, given: unknown): string =>
    `The first argument of ${caller}() is ${kindOf(given)}. Pass an instance of a module.`,
  notValues: (caller: string, given: unknown): string =>
    `The values for ${caller}() are ${kindOf(given)}. Pass an object of members by name.`,
  notAModule: (caller: string, given: Instance): string =>
    `${caller}() needs a module, and ${nameOf(given)} is none. Put @module on its class.`,
  wrongArgument: (caller: string, name: string, given: unknown, expected: string): string =>
    `The ${name} of ${caller}() is ${kindOf(given)}. Pass ${expected}.`,
  frozen: (label: string): string =>
    `${label} cannot be overridden, since the module is frozen or sealed. Replace the member in a subclass instead.`,
};
