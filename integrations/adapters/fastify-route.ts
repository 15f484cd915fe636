import type { FastifyRequest } from "fastify";
import { isThenable } from "./runtime.js";

// Fastify goes on running a route's hooks and handlers, its "steps", after the response has closed. A wrapped
// step needs the scope even if an unwrapped one before it is slow. Fastify has no API that reports a running
// step, so we replace those unwrapped steps, once for each route, by functions that do.

type Step = (this: unknown, ...args: unknown[]) => unknown;

/** Where Fastify stores a step. */
type StepSlot = readonly [holder: object, key: string | number];

/** Hears that an unwrapped step has started. `work` resolves when it has finished. */
export type StepListener = (work: Promise<void>, leadsToReply: boolean) => void;

const HOOKS_BEFORE_HANDLER = ["onRequest", "preParsing", "preValidation", "preHandler"];
const HOOKS_OF_REPLY = ["preSerialization", "onSend"];
const HOOKS_OF_EVENTS = ["onResponse", "onTimeout", "onRequestAbort"];

// Fastify binds each step, and a bound function keeps the prototype of the original.
const WRAPPED = Object.create(Function.prototype) as object;

const listenersByRequest = new WeakMap<object, StepListener[]>();
const observedRoutes = new WeakSet<object>();
const reportingSteps = new WeakSet<Step>();

/** Marks a function as one that needs the scope. */
export function markAsWrapped<Wrapper extends object>(wrapper: Wrapper): Wrapper {
  return Object.setPrototypeOf(wrapper, WRAPPED) as Wrapper;
}

/** Tells `listener` of each unwrapped step of this request that a wrapped step may follow. */
export function onUnwrappedStep(request: FastifyRequest, listener: StepListener): void {
  listenersByRequest.set(request, [...(listenersByRequest.get(request) ?? []), listener]);
  observeRoute(readInternal(request, "fastify.context"));
}

function observeRoute(route: object | undefined): void {
  if (!route || observedRoutes.has(route)) return;
  observedRoutes.add(route);

  const hooks = (names: readonly string[]): StepSlot[] => names.flatMap((name) => hookSlots(route, name));
  const beforeHandler = hooks(HOOKS_BEFORE_HANDLER);
  const ofReply = hooks(HOOKS_OF_REPLY);
  const ofError = [...hooks(["onError"]), ...errorHandlerSlots(route)];
  // Plugins such as `@fastify/websocket` put their own function around the handler, so it may be wrapped unseen.
  reportSteps(beforeHandler, true);
  reportSteps(beforeLastWrapped([[route, "handler"], ...ofReply, ...ofError, ...ofReply]), true);
  for (const name of HOOKS_OF_EVENTS) reportSteps(beforeLastWrapped(hookSlots(route, name)), false);
  // `reply.callNotFound()` continues with the steps of another route.
  observeRoute(readInternal(route, "fastify.404ContextKey"));
}

function hookSlots(route: object, name: string): StepSlot[] {
  const hooks: unknown = Reflect.get(route, name);
  return Array.isArray(hooks) ? hooks.map((_hook, index) => [hooks, index]) : [];
}

/** Error handlers form a prototype chain. Its root is Fastify's own, which is synchronous. */
function errorHandlerSlots(route: object): StepSlot[] {
  const slots: StepSlot[] = [];
  let entry = Reflect.get(route, "errorHandler") as object | undefined;
  for (; entry && "func" in Object.getPrototypeOf(entry); entry = Object.getPrototypeOf(entry) as object)
    slots.push([entry, "func"]);
  return slots;
}

function beforeLastWrapped(slots: readonly StepSlot[]): StepSlot[] {
  const last = slots.findLastIndex((slot) => WRAPPED.isPrototypeOf(Reflect.get(...slot)));
  return slots.slice(0, Math.max(last, 0));
}

function reportSteps(slots: readonly StepSlot[], leadsToReply: boolean): void {
  for (const [holder, key] of slots) {
    const step = Reflect.get(holder, key) as Step;
    if (typeof step !== "function" || WRAPPED.isPrototypeOf(step) || reportingSteps.has(step)) continue;
    const replacement = withReport(step, leadsToReply);
    reportingSteps.add(replacement);
    Reflect.set(holder, key, replacement);
  }
}

function withReport(step: Step, leadsToReply: boolean): Step {
  const replacement: Step = function (...args) {
    // An error handler takes the error before the request.
    const listeners = listenersByRequest.get(args[0] as object) ?? listenersByRequest.get(args[1] as object);
    if (!listeners) return step.apply(this, args);

    let finish!: () => void;
    const work = new Promise<void>((resolve) => (finish = resolve));
    for (const listener of listeners) listener(work, leadsToReply);
    const done = args.at(-1);
    if (typeof done === "function")
      args[args.length - 1] = (...outcome: unknown[]) => (finish(), done(...outcome));
    try {
      const result = step.apply(this, args);
      // The reply is a thenable too. A step that returns it has finished when it sends it.
      if (!isThenable(result) || args.includes(result)) return result;
      // A query builder runs its query at each call of `then`, so Fastify gets a promise in its place.
      const promise = Promise.resolve(result);
      promise.then(finish, finish);
      return promise;
    } catch (error) {
      finish();
      throw error;
    }
  };
  return Object.defineProperties(replacement, { name: { value: step.name }, length: { value: step.length } });
}

/** Reads a property whose symbol Fastify does not export. */
function readInternal(object: object, description: string): object | undefined {
  const key = Object.getOwnPropertySymbols(object).find((symbol) => symbol.description === description);
  return (key && (Reflect.get(object, key) as object | null)) ?? undefined;
}
