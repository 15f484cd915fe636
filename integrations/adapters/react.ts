"use client";

import * as React from "react";
import { ReactorDiError } from "../../runtime/index.js";
import type { ProvidedModule } from "./react-provided-module.js";
import { AfterChildren, ProviderState } from "./react-provider-state.js";
import type { ModuleClass } from "./request-scopes.js";
import { checkClass, withOwners, type Values } from "./runtime.js";

type Props<M> = { readonly children?: React.ReactNode } & (
  | {
      /**
       * An existing module. The provider does not dispose of it.
       *
       * @example
       * ```tsx
       * import * as React from "react";
       * import { create, module } from "reactor-di";
       * import { ModuleProvider } from "reactor-di/react";
       *
       * @module class App {}
       *
       * const app = create(App);
       * export const Root = () => <ModuleProvider value={app}>…</ModuleProvider>;
       * ```
       * @throws `INVALID_ARGUMENT` if it is not an instance.
       */
      readonly value: M;
      readonly module?: never;
      readonly values?: never;
    }
  | {
      /**
       * A module class. The provider creates it as a scope of the nearest provider's module, and disposes
       * of it on unmount.
       *
       * @example
       * ```tsx
       * import * as React from "react";
       * import { module } from "reactor-di";
       * import { ModuleProvider } from "reactor-di/react";
       *
       * @module class Editor {}
       *
       * export const Page = () => <ModuleProvider module={Editor}>…</ModuleProvider>;
       * ```
       * @throws `NOT_A_CLASS` if it is not a class.
       */
      readonly module: ModuleClass<M>;
      /**
       * The values of the new module, as for `createScope`. A change to any of them creates a new module.
       *
       * @example
       * ```tsx
       * import * as React from "react";
       * import { module } from "reactor-di";
       * import { ModuleProvider } from "reactor-di/react";
       *
       * @module class Editor { declare title: string; }
       *
       * export const Page = () => <ModuleProvider module={Editor} values={{ title: "Notes" }}>…</ModuleProvider>;
       * ```
       * @throws `MISSING` if the module does not declare one of the keys.
       */
      readonly values?: Values<NoInfer<M>>;
      readonly value?: never;
    }
);

const NearestModule = /* @__PURE__ */ React.createContext<ProvidedModule | undefined>(undefined);

// `Activity` cleans up the ordinary effects of a hidden tree, which may be shown again. Versions without
// `Activity` do not clean up an insertion effect reliably.
const useMountEffect = Object.hasOwn(React, "Activity") ? React.useInsertionEffect : React.useEffect;

const subscribeToNothing = () => (): void => {};

/**
 * Makes a module available to `useModule` in the components below it.
 *
 * @throws `INVALID_ARGUMENT` unless exactly one of `module` and `value` is given, or if React is older than 18.
 * @example
 * ```tsx
 * import * as React from "react";
 * import { renderToString } from "react-dom/server";
 * import { module } from "reactor-di";
 * import { ModuleProvider, useModule } from "reactor-di/react";
 *
 * @module class Editor { declare title: string; }
 * const Title = () => useModule(Editor).title;
 *
 * const page = <ModuleProvider module={Editor} values={{ title: "Notes" }}><Title /></ModuleProvider>;
 * console.log(renderToString(page)); // => Notes
 * ```
 */
export function ModuleProvider<M extends object>({ children, ...props }: Props<M>): React.ReactElement {
  checkVersion();
  const outer = React.useContext(NearestModule);
  const [state] = React.useState(() => new ProviderState());
  const id = React.useId();
  let rendered: ProvidedModule | undefined;
  let isServerOrHydrating = false;
  // React reads the snapshot after each commit, and usually before it commits a render that it had paused.
  // It asks for the server's snapshot only on the server and during hydration.
  React.useSyncExternalStore(
    subscribeToNothing,
    () => state.snapshot(rendered),
    () => ((isServerOrHydrating = true), 0),
  );
  const provided = (rendered = state.moduleFor({ ...props, outer }, isServerOrHydrating ? id : undefined));
  useMountEffect(() => state.commit(provided), [state, provided]);
  // This effect keeps the module open until the children's clean-ups have run.
  React.useEffect(() => provided.mount(), [provided]);
  React.useEffect(() => state.expireUncommitted());
  return React.createElement(
    NearestModule.Provider,
    { value: provided },
    children,
    React.createElement(AfterChildren, { provided }),
  );
}

/**
 * Returns the nearest instance of `Module` among the modules of the providers above, and their parents.
 *
 * @throws `MISSING` if there is none, and `NOT_A_CLASS` if `Module` is not a class.
 * @example
 * ```ts
 * import { module } from "reactor-di";
 * import { useModule } from "reactor-di/react";
 *
 * @module class App { greeting = "Hello"; }
 *
 * export function Greeting() {
 *   return useModule(App).greeting;
 * }
 * ```
 */
export function useModule<M extends object>(Module: abstract new (...args: never[]) => M): M {
  const type = checkClass("useModule", Module);
  for (let provided = React.useContext(NearestModule); provided; provided = provided.inputs.outer) {
    const found = withOwners(provided.module).find((module) => module instanceof type);
    if (found) return found as M;
  }
  throw new ReactorDiError(
    "MISSING",
    `useModule(${type.name}) found no such module above this component. Wrap it in <ModuleProvider module={${type.name}}>.`,
  );
}

/** Tests for the hook and not the number, because libraries that stand in for React report any version. */
function checkVersion(): void {
  if (typeof React.useSyncExternalStore === "function") return;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    `reactor-di/react needs React 18 or later, but this is React ${React.version}. Upgrade React, or pass the module through a context of your own.`,
  );
}
