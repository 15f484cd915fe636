import { groupBy, remember } from "../../maps.js";
import { isExternal } from "../code/codebase.js";
import type { Provider, Request } from "../model.js";
import { requestsOf } from "../recipes.js";
import type { Child } from "./children.js";
import type { Survey } from "./survey.js";

/** Which providers answer each request, and so who depends on whom. */
export class Graph {
  /** Those of the root container, in the order of their registration, and then those that nothing registers. */
  readonly providers: Provider[];
  /** The providers of classes that the container builds without a registration. */
  readonly implicit = new Set<Provider>();
  /** The providers that need an asynchronous one, directly or not, and those themselves. */
  readonly needingStart: ReadonlySet<Provider>;
  readonly #survey: Survey;
  readonly #byToken: Map<string, Provider[]>;
  readonly #consumers = new Map<string, { provider: Provider; request: Request }[]>();
  readonly #childTokens: ReadonlySet<string>;
  readonly #scopes = new Map<Child, readonly Provider[]>();
  /** The providers that need something which only a child container has. */
  readonly scopeOnly: ReadonlySet<Provider>;

  constructor(survey: Survey, registered: readonly Provider[]) {
    const { reader, uses, children } = survey;
    const inChildren = children.flatMap(({ providers }) => providers);
    this.#survey = survey;
    this.providers = [...registered];
    this.#byToken = groupBy(registered, ({ token }) => token.key);
    this.#childTokens = new Set(inChildren.map(({ token }) => token.key));

    for (const { at, request } of uses)
      if (request) this.#provideImplicitly(request, at.method === "resolve");
    const addRequestsOf = (provider: Provider): void => {
      for (const request of requestsOf(reader, provider)) {
        this.#provideImplicitly(request, false);
        if (request.token) remember(this.#consumers, request.token.key, () => []).push({ provider, request });
      }
    };
    inChildren.forEach(addRequestsOf);
    // The list grows as it is read.
    for (const provider of this.providers) addRequestsOf(provider);
    this.needingStart = this.withDependents(this.providers.filter(({ isAsync }) => isAsync));
    this.scopeOnly = this.#lacking([...this.#childTokens]);
  }

  ofToken(key: string): readonly Provider[] {
    return this.#byToken.get(key) ?? [];
  }

  isRegisteredInChild({ token }: Request): boolean {
    return !!token && this.#childTokens.has(token.key);
  }

  /** The providers of the root container that answer a request. More than one for a single value is ambiguous. */
  answersTo({ token, qualifier, isAll }: Request): readonly Provider[] {
    const matching = (token ? this.ofToken(token.key) : []).filter(
      (each) => each.qualifier === undefined || each.qualifier?.key === qualifier?.key,
    );
    return isAll || !this.#survey.library.lastWins ? matching : matching.slice(-1);
  }

  consumersOf(key: string): readonly { provider: Provider; request: Request }[] {
    return this.#consumers.get(key) ?? [];
  }

  /** Some providers, and all that depend on them through the requests that `counts` accepts. */
  withDependents(
    providers: Iterable<Provider>,
    counts: (request: Request) => boolean = () => true,
  ): Set<Provider> {
    const found = new Set(providers);
    for (const each of found)
      for (const { provider, request } of this.consumersOf(each.token.key))
        if (counts(request) && this.answersTo(request).includes(each)) found.add(provider);
    return found;
  }

  /** The root container's providers whose instances differ in a child container. */
  varyingIn(children: readonly Child[]): Set<Provider> {
    const keys = children.flatMap(({ providers }) => providers.map(({ token }) => token.key));
    const consumers = keys.flatMap((key) => this.consumersOf(key).map(({ provider }) => provider));
    const scoped = this.providers.filter(({ lifetime }) => lifetime === "scoped");
    const varying = this.withDependents([...consumers, ...scoped]);
    return new Set(this.providers.filter((each) => varying.has(each)));
  }

  /** The root container's providers that a child's scope must declare for itself. */
  scopeOf(child: Child): readonly Provider[] {
    return remember(this.#scopes, child, () => {
      const own = new Set(child.providers.map(({ token }) => token.key));
      const lacking = this.#lacking([...this.#childTokens].filter((key) => !own.has(key)));
      return [...this.varyingIn([child])].filter((each) => !lacking.has(each) && !own.has(each.token.key));
    });
  }

  /** The providers that cannot be built where some tokens have only what the root container gives them. */
  #lacking(keys: readonly string[]): Set<Provider> {
    const isRequired = ({ isOptional }: Request): boolean => !isOptional;
    const direct = keys
      .filter((key) => !this.#byToken.has(key))
      .flatMap((key) => this.consumersOf(key).filter(({ request }) => isRequired(request)));
    return this.withDependents(
      direct.map(({ provider }) => provider),
      isRequired,
    );
  }

  #provideImplicitly({ token, at }: Request, isAskedToBuild: boolean): void {
    const { reader, library } = this.#survey;
    const type = token?.class;
    if (!type || this.#byToken.has(token.key) || this.#childTokens.has(token.key)) return;
    if (!reader.settings.buildsAnyClass && !isAskedToBuild) return;
    const injectable = reader.injectables.of(type);
    if ((injectable?.at.node as { abstract?: boolean } | undefined)?.abstract) return;
    const provider: Provider = {
      at: injectable?.at ?? at,
      token,
      // A package's class may have registered itself, with any lifetime.
      recipe: isExternal(type) ? { kind: "unknown" } : { kind: "class", class: type, name: token.at },
      lifetime: library.lifetimeOf(reader, injectable),
      type: undefined,
    };
    provider.isPerResolution = provider.lifetime === "scoped";
    this.providers.push(provider);
    this.implicit.add(provider);
    this.#byToken.set(token.key, [provider]);
  }
}
