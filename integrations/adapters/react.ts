"use client";

import * as React from "react";
import { ReactorDiError } from "../../runtime/index.js";
import { Complete, Provider } from "./react-drafts.js";
import type { Offer } from "./react-offer.js";
import { checkClass, lineOf, type Values } from "./runtime.js";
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

const Nearest = /* @__PURE__ */ React.createContext<Offer | undefined>(undefined);

// `Activity` ends the ordinary effects of a hidden tree, which may come back. Before it, an insertion
// effect was not cleaned up reliably.
const useMountEffect = Object.hasOwn(React, "Activity") ? React.useInsertionEffect : React.useEffect;

const subscribeToNothing = () => (): void => {};

/** Offers a module to `useModule` in the components below. */
export function ModuleProvider<M extends object>({ children, ...props }: Props<M>): React.ReactElement {
  const outer = React.useContext(Nearest);
  const [provider] = React.useState(() => new Provider());
  const id = React.useId();
  let taken: Offer | undefined;
  let isForHtml = false;
  // React renders anew if the offer is lost. It asks after each commit, and before that of a paused render,
  // though not always when it retries one that suspended.
  React.useSyncExternalStore(
    subscribeToNothing,
    () => provider.snapshot(taken),
    () => ((isForHtml = true), 0),
  );
  const offer = (taken = provider.take({ ...props, outer }, isForHtml ? id : undefined));
  useMountEffect(() => provider.commit(offer), [provider, offer]);
  // This one lasts until the clean-ups of the children have run.
  React.useEffect(() => offer.mount(), [offer]);
  React.useEffect(() => provider.doubtDrafts());
  return React.createElement(
    Nearest.Provider,
    { value: offer },
    children,
    React.createElement(Complete, { offer }),
  );
}

/** The nearest instance of `Module` that a provider offers, or that owns one which it offers. */
export function useModule<M extends object>(Module: abstract new (...args: never[]) => M): M {
  const type = checkClass("useModule", Module);
  for (let offer = React.useContext(Nearest); offer; offer = offer.terms.outer) {
    const found = lineOf(offer.module).find((module) => module instanceof type);
    if (found) return found as M;
  }
  throw new ReactorDiError(
    "MISSING",
    `useModule(${type.name}) found no such module above this component. Wrap it in <ModuleProvider module={${type.name}}>.`,
  );
}
