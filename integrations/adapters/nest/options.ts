import type { Abstract, DynamicModule, InjectionToken } from "@nestjs/common";
import type { Values } from "../runtime.js";

/** For members of the module, the tokens that Nest has their values under. */
export type Takes = Readonly<
  Record<string, InjectionToken | { readonly token: InjectionToken; readonly optional?: boolean }>
>;

/** For members of the module, or paths into its nested modules, the tokens that Nest may ask for them by. */
export type Offers = Readonly<Record<string, InjectionToken | readonly InjectionToken[]>>;

/** How each HTTP request gets a scope. */
export interface RequestOptions<Scope = object, Request = object> {
  /**
   * The module that is created for each request. Its owner is the mounted module.
   *
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * @module class Services {}
   * @module class Visit {}
   *
   * mount(Services, { request: { scope: Visit } });
   * ```
   * @throws `INVALID_ARGUMENT` from `mount` if it is not a module class.
   */
  readonly scope: new (...args: never[]) => Scope;
  /**
   * Takes values for the scope from the request, after the guards have run.
   *
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * @module class Services {}
   * @module class Visit { declare url: string; }
   *
   * mount(Services, { request: { scope: Visit, values: ({ url }: { url: string }) => ({ url }) } });
   * ```
   * @throws What it throws goes to Nest's exception filters. A key that the scope lacks fails the request with `MISSING`.
   */
  readonly values?: (request: Request) => Values<NoInfer<Scope>>;
  /**
   * Receives the `AggregateError` of a scope's failed finalizers, in place of Nest's logger.
   *
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * @module class Services {}
   * @module class Visit {}
   *
   * mount(Services, { request: { scope: Visit, onError: (error) => console.error(error.errors) } });
   * ```
   * @throws `INVALID_ARGUMENT` from `mount` if it is not a function.
   */
  readonly onError?: (error: AggregateError, request: Request) => unknown;
}

/** The options of `mount`. Those that Nest's own modules have mean the same here. */
export interface MountOptions<Taken = Takes, Offered = Offers, Scope = object, Request = object> extends Omit<
  DynamicModule,
  "module"
> {
  /**
   * What the module takes from Nest: from `providers`, from the exports of `imports`, or from a global module.
   *
   * @throws At boot: `MISSING` for a name that the module lacks, and `INVALID_ARGUMENT` for a request-scoped provider.
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * @module class Services { declare host: string; port = 80; }
   *
   * mount(Services, { takes: { host: "HOST", port: { token: "PORT", optional: true } } });
   * ```
   */
  readonly takes?: Taken;
  /**
   * What Nest's classes may inject. Every token after a member's first is an alias.
   *
   * @throws At boot: `MISSING` for a name that the module lacks.
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * class Invoices {}
   * @module class Billing { declare invoices: Invoices; }
   * @module class Services { declare billing: Billing; }
   *
   * mount(Services, { offers: { "billing.invoices": [Invoices, "INVOICES"] } });
   * ```
   */
  readonly offers?: Offered;
  /**
   * Gives each HTTP request a scope, which is the current one until its handler has settled.
   *
   * @throws What `values` throws goes to Nest's exception filters, and no scope is opened.
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { mount } from "reactor-di/nest";
   *
   * @module class Services {}
   * @module class Visit { declare user: string; }
   *
   * mount(Services, { request: { scope: Visit, values: ({ user }: { user: string }) => ({ user }) } });
   * ```
   */
  readonly request?: RequestOptions<Scope, Request>;
}

/** The type of the member at a dotted path, as Nest receives it. */
type MemberAt<M, Path> = Path extends keyof M
  ? Awaited<M[Path]>
  : Path extends `${infer Head extends keyof M & string}.${infer Rest}`
    ? MemberAt<M[Head], Rest>
    : never;

/** Only a class says what its provider gives. Any other token gives `never`, which fits everywhere. */
type InstanceOf<Token> = Token extends abstract new (...args: never) => infer Instance ? Instance : never;

// These two add nothing to an entry that is right. To one that is wrong they add the reason, which no token can match.

export type CheckedTakes<M, Taken> = {
  readonly [Key in keyof Taken]: Key extends keyof M
    ? (Taken[Key] extends { readonly token: infer Token } ? Token : Taken[Key]) extends infer Token
      ? [InstanceOf<Token>] extends [never]
        ? unknown
        : // As `Abstract` reads it, a generic class suits any type arguments.
          Token extends Abstract<Awaited<M[Key]>>
          ? unknown
          : { "this class does not fit the member's type": M[Key] }
      : never
    : { "the module has no such member": Key };
};

export type CheckedOffers<M, Offered> = {
  readonly [Path in keyof Offered]: [MemberAt<M, Path>] extends [never]
    ? { "the module has no such member": Path }
    : Misfits<MemberAt<M, Path>, Offered[Path]> extends never
      ? unknown
      : { "the member is no instance of this class": MemberAt<M, Path> };
};

type Misfits<Member, Tokens> = Tokens extends readonly (infer Token)[]
  ? Misfits<Member, Token>
  : Tokens extends abstract new (...args: never) => object
    ? Tokens extends Abstract<infer Instance>
      ? [Member] extends [Instance]
        ? never
        : Tokens
      : never
    : never;
