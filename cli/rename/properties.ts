import type * as t from "@babel/types";
import type { Symbol, Type } from "typescript/sync";
import { groupBy, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import type { Wiring } from "../wiring/index.js";
import type { Member } from "../wiring/members.js";
import { DisjointSets } from "./disjoint-sets.js";
import { type Mention, mentionsIn } from "./mentions.js";

/** Mentions that TypeScript's types tie together, so that they can only be renamed together. */
export interface Property {
  readonly name: string;
  readonly mentions: Mention[];
  /** The files that declare it. */
  readonly files: Set<string>;
}

interface Index {
  /** By the key of each declaration, and of each mention's position. */
  readonly properties: ReadonlyMap<string, Property>;
  /** The mentions for which TypeScript knows no declaration. */
  readonly unresolved: readonly Located[];
}

interface Located {
  readonly mention: Mention;
  readonly types: Types;
}

export const positionOf = ({ path }: Source, { start }: t.Node): string => `${path}:${start}`;

const declarationKeysOf = ({ declarations }: Symbol): string[] =>
  declarations.map(({ path, index }) => `${path}#${index}`);

/**
 * Groups the mentions of a name by the property that they mean, in all programs. It asks TypeScript once for each
 * mention. TypeScript's own search would read the whole project again for each consumer.
 */
export class Properties {
  readonly #mentions: ReadonlyMap<string, readonly Located[]>;
  readonly #indexes = new Map<string, Index>();

  constructor(wirings: readonly Wiring[]) {
    const all = wirings.flatMap(({ sources, types }) =>
      sources.flatMap(mentionsIn).map((mention) => ({ mention, types })),
    );
    this.#mentions = groupBy(all, ({ mention }) => mention.name);
  }

  /** None for a library's member, and for a parameter that is not a property. */
  ofMember({ name, declaringClass, key }: Member): Property | undefined {
    return this.#indexOf(name).properties.get(positionOf(declaringClass.source, key));
  }

  ofSymbol(symbol: Symbol): Property[] {
    const { properties } = this.#indexOf(symbol.name);
    return declarationKeysOf(symbol).flatMap((key) => properties.get(key) ?? []);
  }

  /** The accesses to a name on objects whose type is `any`. */
  untypedAccesses(name: string): Mention[] {
    return this.#indexOf(name).unresolved.flatMap(({ mention, types }) => {
      const isAccess = mention.kind === "access" || mention.kind === "pattern";
      const type = isAccess ? types.one(types.at(mention.source, mention.object)) : undefined;
      return type && types.is(type, "Any") ? mention : [];
    });
  }

  #indexOf(name: string): Index {
    return remember(this.#indexes, name, () => {
      const properties = new Map<string, Property>();
      const unresolved: Located[] = [];
      const groups = new DisjointSets();
      const found = [...groupBy(this.#mentions.get(name) ?? [], ({ types }) => types)].flatMap(
        ([types, some]) =>
          types
            .all(some.map(({ mention }) => symbolsOf(mention, types)))
            .map((symbols, index) => ({ ...some[index]!, symbols })),
      );
      const keysOf = ({ mention, symbols }: (typeof found)[number]): string[] => [
        positionOf(mention.source, mention.node),
        ...symbols.flatMap(declarationKeysOf),
      ];
      for (const each of found) groups.join(keysOf(each));
      for (const each of found) {
        const keys = keysOf(each);
        if (keys.length === 1) unresolved.push(each);
        const property = remember(properties, groups.rootOf(keys[0]!), () => ({
          name,
          mentions: [],
          files: new Set<string>(),
        }));
        property.mentions.push(each.mention);
        for (const key of keys) properties.set(key, property);
        for (const { path } of each.symbols.flatMap(({ declarations }) => declarations))
          property.files.add(path);
      }
      return { properties, unresolved };
    });
  }
}

/** The properties that a mention declares, uses, overrides, implements or gives a value for. */
function* symbolsOf(mention: Mention, types: Types): Query<Symbol[]> {
  const { source, node, name } = mention;
  const named = (type: Type | undefined): Symbol[] => propertiesNamed(types, type, name);
  if (mention.kind === "argument") {
    const expected = yield* types.expectedAt(source, node);
    if (
      !expected ||
      types.alternativesOf(expected).some((part) => types.is(part, "String", "Any", "Unknown"))
    )
      return [];
  }
  if (mention.kind === "pattern" || mention.kind === "key" || mention.kind === "argument")
    return named(yield* types.at(source, mention.object));

  const symbol = yield* types.checker.getSymbolAtPosition.gen(source.path, node.start!);
  const symbols = symbol ? [symbol] : [];
  if (mention.kind === "literal") symbols.push(...named(yield* types.expectedAt(source, mention.object)));
  if (mention.kind === "declaration") {
    for (const supertype of mention.supertypes) {
      const type = yield* types.at(source, supertype);
      // After `extends`, a class names a constructor and not the type of its instances.
      const constructed = (type?.getConstructSignatures() ?? []).map((signature) =>
        signature.getReturnType(),
      );
      symbols.push(...(constructed.length > 0 ? constructed : [type]).flatMap(named));
    }
  }
  return symbols;
}

export function propertiesNamed(types: Types, type: Type | undefined, name: string): Symbol[] {
  const parts = type ? types.alternativesOf(type) : [];
  return parts.flatMap((part) => types.propertiesOf(part).get(name) ?? []);
}
