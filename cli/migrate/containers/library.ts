import type * as t from "@babel/types";
import type { Dialect } from "../classes/read.js";
import type { Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Editor } from "../editing/editor.js";
import type { Injectable, Provider, Recipe, Request } from "../model.js";

/**
 * What a method of a container does.
 * - `register`, `resolve`, `dispose`: as they say.
 * - `load`: runs the bindings of container modules.
 * - `child`: makes a child container.
 * - `touch`: inspects or changes the providers of its first argument, so those must stay in the container.
 * - `reset`: changes the container in a way that no provider can be moved out of.
 */
export type Action = "register" | "resolve" | "dispose" | "load" | "child" | "touch" | "reset";

/** A call of a container's method. */
export interface Call extends Located<t.CallExpression> {
  readonly method: string;
  readonly action: Action;
}

/** The options of the root container. */
export interface Settings {
  readonly defaultLifetime: Provider["lifetime"];
  /** A class can be resolved without being registered. */
  readonly buildsAnyClass: boolean;
}

/** What a library needs to read a registration. */
export interface Reader extends Context {
  readonly settings: Settings;
  value(code: Located): Recipe;
  /** A function that is given the container. */
  factory(code: Located): Recipe;
}

/** What sets tsyringe and InversifyJS apart. */
export interface ContainerLibrary extends Dialect {
  readonly name: string;
  /** Matches the paths of its declaration files. */
  readonly files: RegExp;
  /** Matches the name of the type of a container. */
  readonly containerType: RegExp;
  readonly actions: Readonly<Record<string, Action>>;
  /** A request for one value of a token that has several providers gets the last. Otherwise it fails. */
  readonly lastWins: boolean;
  /** The container waits for a provider's promise. */
  readonly awaitsPromises: boolean;
  /** None if the token is known only at run time. */
  readRegistration(reader: Reader, call: Call): Provider | undefined;
  readRequest(context: Context, call: Call): Request;
  /** What the decorators of a class register. An entry is `undefined` if its token is known only at run time. */
  readClass(reader: Reader, injectable: Injectable): (Provider | undefined)[];
  /** The lifetime of a class that nothing registers. */
  lifetimeOf(reader: Reader, injectable: Injectable | undefined): Provider["lifetime"];
  /** The methods that the container calls on a provider's instance when it is disposed of. */
  disposeMethodsOf(context: Context, provider: Provider): string[];
  /** It also disposes of instances that it does not keep. */
  readonly disposesTransients: boolean;
  /** Takes what is left of the library out of a class that has become a component. */
  tidyClass?(context: Context, editor: Editor, injectable: Injectable): void;
  /** The call that registers a function which gives `value`. */
  registration(container: string, token: string, value: string, settings: Settings): string;
  /** The method that resolves one value, or all. */
  resolveMethod(isAll: boolean): string;
}
