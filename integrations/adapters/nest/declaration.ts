import type { InjectionToken } from "@nestjs/common";
import { ReactorDiError } from "../../../runtime/index.js";
import type { MountOptions, RequestOptions } from "./options.js";
import { type Class, isModule, type Provider, providersOf } from "./runtime.js";

/** A member of the mounted module, or of a nested one, that is a provider in Nest. */
export interface Member {
  /** What errors call it, such as `App.billing.invoices`. */
  readonly label: string;
  /** The names that lead to it. The module itself has none. */
  readonly path: readonly string[];
  /** Absent for a plain field or getter. */
  readonly provider: Provider | undefined;
  /** That of its own provider. It is a private symbol if it only lets Nest discover the value. */
  readonly token: InjectionToken;
  /** What `overrideProvider` knows it by. Providers of one class share this. */
  readonly publicToken: InjectionToken | undefined;
  /** The tokens that are exported, beginning with `token`. */
  readonly offered: readonly InjectionToken[];
}

/** A member whose value comes from Nest. */
export interface Take {
  readonly name: string;
  readonly token: InjectionToken;
  readonly optional: boolean;
  /** The token of the provider that hands the value over. */
  readonly receiver: symbol;
}

/** What one call of `mount` says. Each application that imports it makes its own instance from this. */
export interface Declaration {
  readonly Module: new () => object;
  readonly takes: readonly Take[];
  readonly members: readonly Member[];
  readonly request: RequestOptions | undefined;
}

export function declarationOf(Module: new () => object, options: MountOptions): Declaration {
  const labelOf = (path: readonly string[]): string => [Module.name, ...path].join(".");
  const takes = Object.entries(options.takes ?? {}).map(([name, take]): Take => {
    const { token, optional = false } = typeof take === "object" ? take : { token: take };
    return { name, token, optional, receiver: Symbol(labelOf([name])) };
  });

  const offers = new Map(Object.entries(options.offers ?? {}).map(([key, tokens]) => [key, [tokens].flat()]));
  const found = new Map<string, Provider | undefined>([["", undefined]]);
  for (const [key, provider] of providersWithin(Module, [Module])) {
    if (takes.some(({ name }) => key === name || key.startsWith(`${name}.`))) continue;
    if (provider.buildsClass && !provider.type) throw undefinedClass(labelOf([key]));
    found.set(key, provider);
  }
  for (const key of offers.keys()) found.set(key, found.get(key));

  // A provider that is not offered goes by its class, unless that would hide a token that the options state.
  const stated = new Set<unknown>([
    ...[...offers.values()].flat(),
    ...takes.map((take) => take.token),
    ...(options.providers ?? []).map((provider) => ("provide" in provider ? provider.provide : provider)),
  ]);
  const used = new Set<unknown>();
  const members = [...found].map(([key, provider]): Member => {
    const path = key ? key.split(".") : [];
    const label = labelOf(path);
    const offered = offers.get(key) ?? [];
    const type = key ? provider?.type : Module;
    const publicToken = offered[0] ?? (stated.has(type) ? undefined : type);
    const token = publicToken && !used.has(publicToken) ? publicToken : Symbol(label);
    used.add(token);
    return { label, path, provider, token, publicToken, offered };
  });
  return { Module, takes, members, request: options.request };
}

/** The providers of a module and of the modules that it keeps, by dotted path. */
function providersWithin(Module: Class, owners: readonly Class[]): [string, Provider][] {
  return providersOf(Module).flatMap((provider): [string, Provider][] => {
    const { name, type, isTransient } = provider;
    // A module that provides its own class has no last instance to build.
    if (type && owners.includes(type)) return [];
    const nested = type && !isTransient && isModule(type) ? providersWithin(type, [...owners, type]) : [];
    return [[name, provider], ...nested.map(([key, inner]): [string, Provider] => [`${name}.${key}`, inner])];
  });
}

function undefinedClass(label: string): ReactorDiError {
  return new ReactorDiError(
    "NOT_A_CLASS",
    `The type of ${label} is no class when mount() is called. If Nest provides it, list it under takes. If it is an interface, write Make<Type, Class>. If its file imports this one, move the call of mount() to a file of its own.`,
  );
}
