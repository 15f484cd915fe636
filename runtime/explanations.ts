import type { Holder } from "./realm.js";
import { circleIn, circleOfReadings, trailTo, unwind } from "./wiring/cycle.js";
import { explainMissing, hint } from "./wiring/missing.js";
import { nameOf } from "./wiring/model.js";
import { isClass, isObject } from "./wiring/reflect.js";
import type { Reading, Step } from "./wiring/stack.js";

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (isObject(value)) return `an instance of ${nameOf(value)}`;
  return `a ${isClass(value) ? "class" : typeof value}`;
}

/** The cause and the remedy of each error of the main entry. */
export const EXPLANATIONS = {
  missing: explainMissing,
  noMember: (module: Holder, key: string): string =>
    `${nameOf(module)} has no member ${key}${hint(module, key) || "."} Declare it there, or leave it out of the values.`,
  constructionCircle: (step: Step): string =>
    `Construction runs in a circle: ${circleIn(trailTo(step))}. Make one of these dependencies an open field, and read it after construction.`,
  unwind,
  readingCircle: (first: Reading): string =>
    `Fields get their values from each other in a circle: ${circleOfReadings(first)}. Give one of them a value of its own.`,
  notStarted: (path: string, member: string): string =>
    `${member} is an awaited getter, and its value is not there yet: ${path}. Call await start(module) first, on the module that has it or on one that keeps that in a provider. Another awaited getter must await ${member} before it makes this read.`,
  disposed: (label: string, verb: string): string =>
    `${label} was ${verb} after its module was disposed of. Finish the work before dispose(), or create a new module.`,
  disposedWhileStarting: (name: string): string =>
    `${name} was disposed of before start() ended. Wait for start() before dispose(), or create a new module.`,
  onlyAType: (label: string): string =>
    `${label} cannot be built: its type is not a class at run time. Write Make<Type, Class> to build a class, or Lookup<Type> to take the value from an owner.`,
  strayGetter: (self: Holder, name: string): string =>
    `The getter ${name} was called on ${kindOf(self)}, which has no such field. Copy its setter with it, or extend its class.`,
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
  notAModule: (caller: string, given: Holder): string =>
    `${caller}() needs a module, and ${nameOf(given)} is none. Put @module on its class.`,
  frozen: (label: string): string =>
    `${label} cannot be overridden, since the module is frozen or sealed. Replace the member in a subclass instead.`,
};
