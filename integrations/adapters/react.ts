"use client";

import * as React from "react";
import { create, createScope, ReactorDiError } from "../../runtime/index.js";
import { checkClass, checkInstance, type Values } from "../../runtime/arguments.js";
import { lineOf } from "../../runtime/wiring/identity.js";
import type { Holder } from "../../runtime/realm.js";
import { Lease } from "./lease.js";
import type { ModuleClass } from "./scopes.js";

type Props<M> = { readonly children?: React.ReactNode } & (
  | {
      /** A module that lives longer than the provider, which leaves it open. */
      readonly value: M;
      readonly module?: never;
      readonly values?: never;
    }
  | {
      /** A class to make a scope of, under the nearest provider's module. Unmounting disposes of it. */
      readonly module: ModuleClass<M>;
      /** A change to any of these makes a new scope. */
      readonly values?: Values<NoInfer<M>>;
      readonly value?: never;
    }
);

/** What one provider offers. */
interface Entry {
  readonly module: Holder;
  readonly props: Omit<Props<object>, "children">;
  readonly outer: Entry | undefined;
  /** Keeps the module open, if a provider made it, and gives the function that lets go. */
  readonly hold: () => (() => void) | undefined;
}

const Nearest = /* @__PURE__ */ React.createContext<Entry | undefined>(undefined);

// `Activity` ends the ordinary effects of a hidden tree, which may come back. Before it, an insertion
// effect was not cleaned up reliably.
const useMountEffect = Object.hasOwn(React, "Activity") ? React.useInsertionEffect : React.useEffect;

/** Offers a module to `useModule` in the components below. */
export function ModuleProvider<M extends object>({ children, ...props }: Props<M>): React.ReactElement {
  const outer = React.useContext(Nearest);
  // StrictMode does this twice, but a module that nobody reads has built nothing.
  let [entry, setEntry] = React.useState(() => open(props, outer));
  if (!isCurrent(entry, props, outer)) setEntry((entry = open(props, outer)));
  useMountEffect(entry.hold, [entry]);
  // This one lasts until the clean-ups of the children have run.
  React.useEffect(entry.hold, [entry]);
  return React.createElement(Nearest.Provider, { value: entry }, children);
}

/** The nearest instance of `Module` that a provider offers, or that owns one which it offers. */
export function useModule<M extends object>(Module: abstract new (...args: never[]) => M): M {
  const type = checkClass("useModule", Module);
  for (let entry = React.useContext(Nearest); entry; entry = entry.outer) {
    const found = lineOf(entry.module).find((module) => module instanceof type);
    if (found) return found as M;
  }
  throw new ReactorDiError(
    "MISSING",
    `useModule(${type.name}) found no such module above this component. Wrap it in <ModuleProvider module={${type.name}}>.`,
  );
}

function open(props: Entry["props"], outer: Entry | undefined): Entry {
  const { module: Module, value, values } = props;
  if (!Module === !value) {
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      "ModuleProvider needs exactly one of two props. Pass module={Class} or value={instance}.",
    );
  }
  if (!Module)
    return { module: checkInstance("ModuleProvider", value), props, outer, hold: () => outer?.hold() };

  const module: object = outer ? createScope(outer.module, Module, values) : create(Module, values);
  // A scope uses its parent, so it holds that from its first mount to its last finalizer.
  let releaseOuter: (() => void) | undefined;
  const lease = new Lease(module, {
    // StrictMode ends each effect and at once starts it again.
    defer: (task) => queueMicrotask(task),
    report: (error) => console.error(error),
  });
  void lease.ended.then(() => releaseOuter?.());
  const hold = (): (() => void) => {
    releaseOuter ??= outer?.hold();
    return lease.hold();
  };
  return { module: module as Holder, props, outer, hold };
}

function isCurrent(entry: Entry, props: Entry["props"], outer: Entry | undefined): boolean {
  const before = (entry.props.values ?? {}) as Holder;
  const now = Object.entries(props.values ?? {});
  return (
    entry.outer === outer &&
    entry.props.module === props.module &&
    entry.props.value === props.value &&
    now.length === Object.keys(before).length &&
    now.every(([key, value]) => key in before && Object.is(before[key], value))
  );
}
