import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import { unwrap } from "../../babel-plugin/src/syntax.js";
import { groupBy, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import { type Site, siteOf } from "../source/site.js";
import type { Source } from "../source/source.js";
import { attributeOf, lastNameOf, type Reference } from "../source/usage.js";
import type { Classes, ClassInfo } from "./classes.js";
import type { Links } from "./links.js";
import { optionNodeOf, tokensInMountOptions, valuesFromMountOptions } from "./mount.js";
import { isCallToOtherInjector } from "./other-injectors.js";
import type { Creation, MemberKeys, Uses } from "./uses.js";
import {
  NO_VALUES,
  UNKNOWN_VALUES,
  type Values,
  valuesFromOptions,
  valuesOf,
  valuesTypeIn,
} from "./values.js";

/** The position of each argument that matters in a call of one of our functions. */
interface Signature {
  readonly owner?: number;
  /** The class that it creates. */
  readonly type?: number;
  readonly values?: number;
  /** Set if the values are an option of that argument, and not the argument itself. */
  readonly valuesIn?: "requestOptions" | "mountOptions";
  /** Where the arguments for the constructor begin. */
  readonly rest?: number;
  /** The module, or its class, that is shared across threads. */
  readonly shared?: number;
  /** The existing module that gets the values. */
  readonly target?: number;
  readonly starts?: true;
}

const SIGNATURES = new Map<string, Signature>([
  ["create", { type: 0, values: 1 }],
  ["createScope", { owner: 0, type: 1, values: 2 }],
  ["build", { owner: 0, type: 1, rest: 2 }],
  ["attach", { type: 0, values: 2, shared: 0 }],
  ["share", { shared: 0 }],
  ["requestScope", { owner: 0, type: 1, values: 2, valuesIn: "requestOptions" }],
  ["mount", { type: 0, values: 1, valuesIn: "mountOptions" }],
  ["override", { target: 0, values: 1 }],
  ["start", { starts: true }],
  ["run", { starts: true }],
  ["useModule", {}],
]);

export function findUses(sources: readonly Source[], classes: Classes, types: Types, links: Links): Uses {
  const finder = new Finder(classes, types, links);
  types.all(
    sources.flatMap((source) => source.usage.calls.flatMap((call) => finder.call(source, call) ?? [])),
  );
  types.all(sources.flatMap((source) => source.usage.elements.map((each) => finder.element(source, each))));
  types.all(
    sources.flatMap((source) =>
      source.usage.references.flatMap((each) => finder.reference(source, each) ?? []),
    ),
  );
  finder.creations.sort(
    ({ site: a }, { site: b }) => a.source.path.localeCompare(b.source.path) || a.line - b.line,
  );
  return { ...finder, creationsByClass: groupBy(finder.creations, ({ classInfo }) => classInfo.model) };
}

class Finder implements Omit<Uses, "creationsByClass"> {
  readonly creations: Creation[] = [];
  readonly plainNewCalls: Creation[] = [];
  readonly unfollowed: { by: string; site: Site }[] = [];
  readonly escaped = new Set<ClassInfo>();
  readonly shared = new Set<ClassInfo>();
  readonly memberKeys: MemberKeys[] = [];
  isStarted = false;
  readonly #understood = new Set<t.Node | undefined>();
  readonly #classes: Classes;
  readonly #types: Types;
  readonly #links: Links;
  /** Caches the class that a name refers to, for names that are not class declarations, such as constants. */
  readonly #byLink = new Map<string, ClassInfo | undefined>();

  constructor(classes: Classes, types: Types, links: Links) {
    this.#links = links;
    this.#classes = classes;
    this.#types = types;
  }

  call(source: Source, call: t.CallExpression): Query<void> | undefined {
    const callee = lastNameOf(call.callee);
    const name = callee && (source.usage.renamed.get(callee.name) ?? callee.name);
    return name && SIGNATURES.has(name) ? this.#readCall(source, call, callee, name) : undefined;
  }

  /** Reads `<ModuleProvider module={…} values={…}>`. Its owner, if it has one, is known only when the page renders. */
  *element(source: Source, element: t.JSXOpeningElement): Query<void> {
    const types = this.#types;
    const by = yield* this.#ourNameFor(source, element.name);
    const [module, given] = [attributeOf(element, "module")!, attributeOf(element, "values")];
    const classInfo = yield* this.#classOf(yield* types.at(source, module));
    if (by !== "ModuleProvider" || !classInfo || this.#mayBeSubclass(classInfo, module, source)) return;
    const hasSpread = element.attributes.some(({ type }) => type === "JSXSpreadAttribute");
    const values = given ? this.#readValues(classInfo, yield* types.at(source, given)) : NO_VALUES;
    this.#understood.add(element);
    this.creations.push({
      classInfo,
      by,
      source,
      site: siteOf(source, module),
      owner: "any",
      values: hasSpread ? UNKNOWN_VALUES : values,
      argumentCount: Infinity,
    });
  }

  reference(source: Source, reference: Reference): Query<void> | undefined {
    if (this.#understood.has(reference.call) || this.#understood.has(reference.node)) return undefined;
    const link = this.#links.ofValue(source, reference.node);
    if (!link) return this.#ask(source, reference);
    const classInfo = link.declaration
      ? this.#classes.infoOf(link.declaration.model)
      : remember(this.#byLink, link.key, () => this.#types.one(this.#classNamed(source, reference.name)));
    return void this.#note(source, reference, classInfo);
  }

  *#ask(source: Source, reference: Reference): Query<void> {
    this.#note(source, reference, yield* this.#classNamed(source, reference.name));
  }

  *#classNamed(source: Source, name: t.Identifier): Query<ClassInfo | undefined> {
    const type = yield* this.#types.at(source, name);
    return type && this.#types.isConstructor(type) ? yield* this.#classes.find(type) : undefined;
  }

  #note(source: Source, { node, call }: Reference, classInfo: ClassInfo | undefined): void {
    if (!classInfo) return;
    if (call?.type !== "NewExpression" || this.#mayBeSubclass(classInfo, node, source)) {
      const isToken = (): boolean =>
        call?.type === "CallExpression" && this.#types.one(isCallToOtherInjector(this.#types, source, call));
      if (classInfo.isModule && !isToken()) this.escaped.add(classInfo);
      return;
    }
    (classInfo.isModule ? this.creations : this.plainNewCalls).push({
      classInfo,
      by: "new",
      source,
      site: siteOf(source, node),
      owner: "none",
      values: NO_VALUES,
      argumentCount: Infinity,
    });
  }

  *#readCall(source: Source, call: t.CallExpression, callee: t.Identifier, by: string): Query<void> {
    const types = this.#types;
    if ((yield* this.#ourNameFor(source, callee)) === undefined) return;
    const signature = SIGNATURES.get(by)!;
    this.isStarted ||= !!signature.starts;
    const { arguments: args } = call;
    const spread = args.findIndex(({ type }) => type === "SpreadElement");
    const isKnown = (index: number): boolean => spread < 0 || index < spread;
    function* typeOf(index: number | undefined): Query<Type | undefined> {
      return index !== undefined && args[index] && isKnown(index)
        ? yield* types.at(source, args[index])
        : undefined;
    }

    const shared = yield* this.#classOf(yield* typeOf(signature.shared));
    if (shared) this.shared.add(shared);
    const target = yield* this.#classOf(yield* typeOf(signature.target));
    if (target) return this.#addKeys(target, yield* typeOf(signature.values));
    if (signature.type === undefined) return void this.#understood.add(call);
    const named = isKnown(signature.type) ? args[signature.type] : undefined;
    const choices = named ? yield* this.#choicesIn(source, named) : [];
    const { owner, values, valuesIn, rest } = signature;
    const valuesType = yield* typeOf(values);
    const hasValues = values !== undefined && (values < args.length || spread >= 0);
    const counted = spread < 0 ? args.length - (rest ?? 0) : Infinity;
    const facts = {
      by,
      owner: owner === undefined ? "none" : ((yield* this.#classOf(yield* typeOf(owner))) ?? "unknown"),
      argumentCount: owner === undefined ? Infinity : rest === undefined ? 0 : counted,
    } as const;
    for (const [node, classInfo] of choices) {
      const site = siteOf(source, node);
      if (!classInfo) {
        this.unfollowed.push({ by, site });
        continue;
      }
      const given = hasValues ? this.#readValues(classInfo, valuesType, valuesIn) : NO_VALUES;
      this.creations.push({ classInfo, source, site, values: given, ...facts });
      if (valuesIn === "mountOptions" && valuesType)
        yield* this.#readMountOptions(source, classInfo, args[values!]!, valuesType);
    }
    if (choices.length > 0 && choices.every(([, classInfo]) => classInfo)) this.#understood.add(call);
  }

  #readValues(classInfo: ClassInfo, argument: Type | undefined, valuesIn?: Signature["valuesIn"]): Values {
    const types = this.#types;
    switch (valuesIn) {
      case "requestOptions":
        this.#addKeys(classInfo, valuesTypeIn(argument, types));
        return valuesFromOptions(argument, types);
      case "mountOptions":
        for (const option of ["takes", "offers"])
          this.#addKeys(classInfo, argument && types.propertyOf(argument, option).type);
        return valuesFromMountOptions(classInfo, argument, types);
      case undefined:
        this.#addKeys(classInfo, argument);
        return valuesOf(argument, types);
    }
  }

  #addKeys(classInfo: ClassInfo, type: Type | undefined): void {
    if (type) this.memberKeys.push({ classInfo, type });
  }

  /** The option `request: { scope, values }` of `mount` creates a scope of the module for each request. */
  *#readMountOptions(source: Source, module: ClassInfo, node: t.Node, options: Type): Query<void> {
    const types = this.#types;
    for (const token of tokensInMountOptions(node)) this.#understood.add(token);
    const request = types.propertyOf(options, "request").type;
    if (!request || types.is(request, "Undefined")) return;
    const scope = optionNodeOf(optionNodeOf(node, "request"), "scope");
    const site = siteOf(source, scope ?? node);
    const classInfo = yield* this.#classOf(types.propertyOf(types.withoutNull(request), "scope").type);
    if (!classInfo || (scope && this.#mayBeSubclass(classInfo, scope, source)))
      return void this.unfollowed.push({ by: "mount", site });
    if (scope) this.#understood.add(scope);
    const values = this.#readValues(classInfo, types.withoutNull(request), "requestOptions");
    this.creations.push({ classInfo, by: "mount", source, site, owner: module, values, argumentCount: 0 });
  }

  /**
   * Each class that an argument may be. Branches are read one by one, because TypeScript reduces `a ? B : C` to
   * one type if the two are compatible.
   */
  *#choicesIn(source: Source, wrapped: t.Node): Query<[t.Node, ClassInfo | undefined][]> {
    const node = unwrap(wrapped);
    if (node.type === "ConditionalExpression") {
      this.#understood.add(unwrap(node.consequent)).add(unwrap(node.alternate));
      return [
        ...(yield* this.#choicesIn(source, node.consequent)),
        ...(yield* this.#choicesIn(source, node.alternate)),
      ];
    }
    const type = yield* this.#types.at(source, wrapped);
    const parts = type ? this.#types.alternativesOf(this.#types.withoutNull(type)) : [undefined];
    const choices: [t.Node, ClassInfo | undefined][] = [];
    for (const part of parts) {
      const classInfo = yield* this.#classOf(part);
      const isUncertain = !!classInfo && parts.length === 1 && this.#mayBeSubclass(classInfo, node, source);
      choices.push([node, isUncertain ? undefined : classInfo]);
    }
    return choices;
  }

  /** The name of a function, or of its interface, if reactor-di declares it. */
  *#ourNameFor(source: Source, name: t.Node): Query<string | undefined> {
    const type = yield* this.#types.at(source, name);
    return this.#types.ourName(type && (yield* type.getSymbol.gen()));
  }

  *#classOf(type: Type | undefined): Query<ClassInfo | undefined> {
    const bound = type?.isTypeParameter()
      ? yield* this.#types.checker.getBaseConstraintOfType.gen(type)
      : type;
    return yield* this.#classes.find(bound && this.#types.withoutNull(bound));
  }

  /** A variable of type `typeof Base` may hold any class that extends it. */
  #mayBeSubclass(classInfo: ClassInfo, node: t.Node, source: Source): boolean {
    if (
      this.#classes.withSubclasses(classInfo).length === 1 ||
      this.#links.ofValue(source, node)?.declaration
    )
      return false;
    const written = lastNameOf(node)?.name ?? "";
    return (source.usage.renamed.get(written) ?? written) !== classInfo.name;
  }
}
