import type * as t from "@babel/types";
import type { Definition } from "./code/codebase.js";
import type { Located } from "./code/file.js";

// What a project tells its old injector, in terms that tsyringe, InversifyJS and NestJS share.

/** Why something stays with the old injector, and what the user can do about it. */
export interface Problem {
  readonly at: Located;
  /** A clause that can follow "because". */
  readonly reason: string;
  /** One or more whole sentences. */
  readonly remedy: string;
}

/** What the old injector finds a dependency by. */
export interface Token {
  /** Tokens with one key are the same value at run time. */
  readonly key: string;
  /** What a member's name is made from. */
  readonly label: string;
  /** An expression, or the name of a class, that gives the token. */
  readonly at: Located;
  /** Set if the token is a class. */
  readonly class: Definition | undefined;
  /** Set if a package's function makes the token, which a decorator may hide. It counts in place of `at`. */
  readonly call?: { readonly callee: Definition; readonly args: readonly Located[] };
}

/** A place that asks for a token. */
export interface Request {
  readonly at: Located;
  /** None if it is known only at run time. */
  token: Token | undefined;
  /** The type that the code expects. */
  readonly type: Located | undefined;
  isOptional: boolean;
  /** It asks for every provider of the token, as an array. */
  isAll: boolean;
  /** The name or the tag that picks one of the token's providers. */
  qualifier?: Token | undefined;
}

/** A constructor parameter or a field that the old injector fills. */
export interface Injection extends Request {
  readonly at: Located<t.ClassMethod["params"][number] | t.ClassProperty>;
  /** It is wrapped in `delay` or `forwardRef`, which close a cycle. */
  isDelayed: boolean;
  /** The subclass's constructor passes it, and the injector does not. */
  isUnmanaged: boolean;
}

/** A class of the project, as the old injector sees it. */
export interface Injectable {
  readonly at: Located<t.Class>;
  readonly name: string;
  readonly base: Injectable | undefined;
  /** The old library's decorators, wherever they are in the class. */
  readonly decorators: readonly Located<t.Decorator>[];
  /** None if it has no constructor of its own. */
  readonly parameters: readonly Injection[] | undefined;
  readonly fields: readonly Injection[];
  /** The methods that the old injector calls after it has built an instance, and before it drops one. */
  readonly initMethods: readonly string[];
  readonly disposeMethods: readonly string[];
  /** What keeps the class from becoming a component. */
  readonly problem: Problem | undefined;
}

/** How a provider makes its value. */
export type Recipe =
  | { readonly kind: "class"; readonly class: Definition; readonly name: Located }
  | { readonly kind: "alias"; readonly target: Request }
  /** `calls` are the places in it that ask the container for something. */
  | { readonly kind: "value"; readonly code: Located; readonly calls: readonly Request[] }
  /** `args` are what the injector passes to the function. */
  | {
      readonly kind: "factory";
      readonly code: Located;
      readonly calls: readonly Request[];
      readonly args: readonly Request[];
    }
  /** Only the old injector can follow it. */
  | { readonly kind: "unknown" };

/** A registration, a binding, or an entry of a `providers` list. */
export interface Provider {
  readonly at: Located;
  readonly token: Token;
  readonly recipe: Recipe;
  /** `scoped` is one instance for each child container or request. */
  lifetime: "singleton" | "transient" | "scoped";
  /** The type that the registration states. */
  readonly type: Located | undefined;
  /** It answers only requests with this qualifier, or with `null` only those that have none. */
  qualifier?: Token | null | undefined;
  /** One instance is shared within each call of the container. */
  isPerResolution?: boolean | undefined;
  /** Whether it answers depends on who asks. */
  isContextual?: boolean | undefined;
  /** A function that is given the value at the end. */
  onDispose?: Located | undefined;
  /** The old injector waits for its promise, and injects the value. */
  isAsync?: boolean | undefined;
  problem?: Problem | undefined;
}

/** A class and its superclasses in the project. */
export function lineageOf(injectable: Injectable | undefined): Injectable[] {
  return injectable ? [injectable, ...lineageOf(injectable.base)] : [];
}

/** What the old injector gives an instance of a class. */
export function injectionsOf(injectable: Injectable | undefined): Injection[] {
  const lineage = lineageOf(injectable);
  const parameters = lineage.find((each) => each.parameters)?.parameters ?? [];
  return [...parameters, ...lineage.flatMap(({ fields }) => fields)];
}

export function requestFor(at: Located, token: Token | undefined, type?: Located): Request {
  return { at, token, type, isOptional: false, isAll: false };
}
