import { remember } from "../../../maps.js";
import type { Located } from "../../code/file.js";
import type { Provider, Request } from "../../model.js";
import { declaredTypeOf } from "../../modules/types.js";
import { MemberNames } from "../../names.js";
import { requestsOf } from "../../recipes.js";
import type { Plan } from "../plan.js";

/** The members that the moved providers become, and the one that answers each request. */
export class Members {
  readonly names = new MemberNames();
  /** The root container's providers that become members. */
  readonly providers: readonly Provider[];
  /** By name, what moved code asks for that is no single provider: lists, and what stays or does not exist. */
  readonly others = new Map<string, Request[]>();
  /** The providers that the container must still hand out, in the order of their registration. */
  readonly forwarded: readonly Provider[];
  readonly #plan: Plan;
  readonly #requests = new Map<Provider, Request[]>();
  readonly #declaredTypes = new Map<Provider, Located | undefined>();

  constructor(plan: Plan) {
    const { context, graph, survey } = plan;
    this.#plan = plan;
    const consumers = [
      ...plan.allProviders().map((item) => ({ item, requests: requestsOf(context, item) })),
      ...survey.uses.map((item) => ({ item, requests: item.request ? [item.request] : [] })),
    ];
    const neededByContainer = new Set<string | undefined>();
    for (const { item, requests } of consumers)
      for (const request of requests) {
        if (!plan.moves(item)) neededByContainer.add(request.token?.key);
        for (const answer of graph.answersTo(request))
          remember(this.#requests, answer, () => []).push(request);
      }

    this.providers = graph.providers.filter(
      (each) => plan.moves(each) && !plan.builtInPlace.has(each) && !this.#isReplaced(each),
    );
    this.forwarded = this.providers.filter(({ token }) => plan.isOpen() || neededByContainer.has(token.key));
    for (const provider of this.providers) this.nameOf(provider);
    for (const { item, requests } of consumers)
      for (const request of plan.moves(item) ? requests : [])
        if (!this.providerFor(request)) remember(this.others, this.nameFor(request), () => []).push(request);
  }

  nameOf(provider: Provider): string {
    const { token, qualifier, recipe } = provider;
    const className = recipe.kind === "class" && recipe.class.name !== "default" ? [recipe.class.name] : [];
    if (qualifier) return this.names.of(provider, `${qualifier.label} ${token.label}`);
    const siblings = this.#plan.graph.ofToken(token.key);
    const requests = this.#requests.get(provider) ?? [];
    const isOnlyInLists =
      requests.length > 0
        ? requests.every(({ isAll }) => isAll)
        : siblings.includes(provider) && provider !== siblings.at(-1);
    return isOnlyInLists
      ? this.names.of(provider, ...className, token.label)
      : this.names.of(token.key, token.label, ...className);
  }

  /** The name of the member that answers a request. */
  nameFor(request: Request): string {
    const provider = this.providerFor(request);
    if (provider) return this.nameOf(provider);
    const { key, label } = request.token!;
    const full = request.qualifier ? `${request.qualifier.label} ${label}` : label;
    const owner = request.qualifier ? `${key} ${request.qualifier.key}` : key;
    return request.isAll
      ? this.names.of(`all ${owner}`, plural(full), `all ${plural(full)}`)
      : this.names.of(owner, full);
  }

  /** The one moved provider that answers a request, if there is one. */
  providerFor(request: Request): Provider | undefined {
    const [answer] = request.isAll ? [] : this.#plan.graph.answersTo(request);
    return answer && this.#plan.moves(answer) ? answer : undefined;
  }

  declaredTypeOf(provider: Provider): Located | undefined {
    const { context, graph } = this.#plan;
    return remember(this.#declaredTypes, provider, () => {
      const requests =
        this.#requests.get(provider) ?? graph.consumersOf(provider.token.key).map(({ request }) => request);
      return declaredTypeOf(context, provider, requests);
    });
  }

  /** Whether a class is registered in vain, because a later registration of its token answers every request. */
  #isReplaced(provider: Provider): boolean {
    const { graph, survey } = this.#plan;
    const isLast = graph.ofToken(provider.token.key).at(-1) === provider;
    return (
      survey.library.lastWins &&
      provider.recipe.kind === "class" &&
      !isLast &&
      !this.#requests.has(provider) &&
      !this.#plan.isOpen()
    );
  }
}

function plural(label: string): string {
  const word = label.replace(/[_ ]?(token|symbol)$/i, "") || label;
  const isUpper = word === word.toUpperCase();
  const written = /s$/i.test(word) ? word : /[^aeiou]y$/i.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`;
  return isUpper ? written.toUpperCase() : written;
}
