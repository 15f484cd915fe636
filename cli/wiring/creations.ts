import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/index.js";
import { type Site, siteOf } from "../source/site.js";
import { attributeOf, lastNameOf, type Reference } from "../source/usage.js";
import type { Classes, Shape } from "./classes.js";
import { NO_VALUES, UNKNOWN_VALUES, type Values, valuesFromOptions, valuesOf } from "./values.js";

/** A place where the program makes an object by hand. */
export interface Creation {
  readonly shape: Shape;
  /** `new`, or the name of one of our functions. */
  readonly by: string;
  readonly site: Site;
  /** The class of its owner. `any` stands for any module of the program, or none. */
  readonly owner: Shape | "none" | "any" | "unknown";
  readonly values: Values;
  /** How many of the constructor's first parameters the caller fills. */
  readonly argumentCount: number;
}

/** What a program does with its modules. */
export interface Uses {
  readonly creations: readonly Creation[];
  /** Modules that are handed to code which may create them in any way. */
  readonly escaped: ReadonlySet<Shape>;
  /** Modules that are shared across threads. */
  readonly shared: ReadonlySet<Shape>;
}

/** Which argument of each function is which. */
interface Signature {
  readonly owner?: number;
  readonly type?: number;
  readonly values?: number;
  /** Reads that argument, if it is not itself the values. */
  readonly readValues?: typeof valuesOf;
  /** Where the arguments for the constructor begin. */
  readonly rest?: number;
  readonly shared?: number;
}

const SIGNATURES = new Map<string, Signature>([
  ["create", { type: 0, values: 1 }],
  ["createScope", { owner: 0, type: 1, values: 2 }],
  ["build", { owner: 0, type: 1, rest: 2 }],
  ["attach", { type: 0, values: 2, shared: 0 }],
  ["share", { shared: 0 }],
  ["requestScope", { owner: 0, type: 1, values: 2, readValues: valuesFromOptions }],
  ["useModule", {}],
]);

export function findUses(sources: readonly Source[], classes: Classes, types: Types): Uses {
  const finder = new Finder(classes, types);
  types.all(
    sources.flatMap((source) => source.usage.calls.flatMap((call) => finder.call(source, call) ?? [])),
  );
  types.all(sources.flatMap((source) => source.usage.elements.map((each) => finder.element(source, each))));
  types.all(
    sources.flatMap((source) => source.usage.references.map((each) => finder.reference(source, each))),
  );
  finder.creations.sort(
    ({ site: a }, { site: b }) => a.source.path.localeCompare(b.source.path) || a.line - b.line,
  );
  return finder;
}

class Finder implements Uses {
  readonly creations: Creation[] = [];
  readonly escaped = new Set<Shape>();
  readonly shared = new Set<Shape>();
  readonly #understood = new Set<t.Node | undefined>();
  readonly #classes: Classes;
  readonly #types: Types;

  constructor(classes: Classes, types: Types) {
    this.#classes = classes;
    this.#types = types;
  }

  call(source: Source, call: t.CallExpression): Query<void> | undefined {
    const callee = lastNameOf(call.callee);
    const name = callee && (source.usage.renamed.get(callee.name) ?? callee.name);
    return name && SIGNATURES.has(name) ? this.#readCall(source, call, callee) : undefined;
  }

  /** `<ModuleProvider module={…} values={…}>`. Its owner, if any, is known only as the page renders. */
  *element(source: Source, element: t.JSXOpeningElement): Query<void> {
    const types = this.#types;
    const by = yield* this.#ourFunction(source, element.name);
    const [module, given] = [attributeOf(element, "module")!, attributeOf(element, "values")];
    const shape = yield* this.#classOf(yield* types.at(source.path, module));
    if (by !== "ModuleProvider" || !shape || this.#mayBeSubclass(shape, module, source)) return;
    const hasSpread = element.attributes.some(({ type }) => type === "JSXSpreadAttribute");
    const values = hasSpread
      ? UNKNOWN_VALUES
      : given
        ? valuesOf(yield* types.at(source.path, given), types)
        : NO_VALUES;
    this.#understood.add(element);
    this.creations.push({
      shape,
      by,
      site: siteOf(source, element),
      owner: "any",
      values,
      argumentCount: Infinity,
    });
  }

  *reference(source: Source, { node, name, call }: Reference): Query<void> {
    if (this.#understood.has(call)) return;
    const type = yield* this.#types.at(source.path, name);
    const shape = type && this.#types.isConstructor(type) ? yield* this.#classes.find(type) : undefined;
    if (!shape?.isModule) return;
    if (call?.type !== "NewExpression" || this.#mayBeSubclass(shape, node, source)) {
      this.escaped.add(shape);
      return;
    }
    const site = siteOf(source, call);
    this.creations.push({
      shape,
      by: "new",
      site,
      owner: "none",
      values: NO_VALUES,
      argumentCount: Infinity,
    });
  }

  *#readCall(source: Source, call: t.CallExpression, callee: t.Identifier): Query<void> {
    const types = this.#types;
    const by = yield* this.#ourFunction(source, callee);
    const signature = by === undefined ? undefined : SIGNATURES.get(by);
    if (!signature) return;
    const { arguments: args } = call;
    const spread = args.findIndex(({ type }) => type === "SpreadElement");
    const isKnown = (index: number): boolean => spread < 0 || index < spread;
    function* typeOf(index: number | undefined): Query<Type | undefined> {
      return index !== undefined && args[index] && isKnown(index)
        ? yield* types.at(source.path, args[index])
        : undefined;
    }

    const shared = yield* this.#classOf(yield* typeOf(signature.shared));
    if (shared) this.shared.add(shared);
    if (signature.type === undefined) return void this.#understood.add(call);
    const shape = yield* this.#classOf(yield* typeOf(signature.type));
    if (!shape || this.#mayBeSubclass(shape, args[signature.type]!, source)) return;
    const { owner, values, readValues = valuesOf, rest } = signature;
    const hasValues = values !== undefined && (values < args.length || spread >= 0);
    const counted = spread < 0 ? args.length - (rest ?? 0) : Infinity;
    this.#understood.add(call);
    this.creations.push({
      shape,
      by: by!,
      site: siteOf(source, call),
      owner: owner === undefined ? "none" : ((yield* this.#classOf(yield* typeOf(owner))) ?? "unknown"),
      values: hasValues ? readValues(yield* typeOf(values), types) : NO_VALUES,
      argumentCount: owner === undefined ? Infinity : rest === undefined ? 0 : counted,
    });
  }

  *#ourFunction(source: Source, name: t.Node): Query<string | undefined> {
    const type = yield* this.#types.at(source.path, name);
    return this.#types.ourName(type && (yield* type.getSymbol.gen()));
  }

  *#classOf(type: Type | undefined): Query<Shape | undefined> {
    const bound = type?.isTypeParameter()
      ? yield* this.#types.checker.getBaseConstraintOfType.gen(type)
      : type;
    return yield* this.#classes.find(bound && this.#types.withoutNull(bound));
  }

  /** A variable of type `typeof Base` may hold any class that extends it. */
  #mayBeSubclass(shape: Shape, node: t.Node, { usage }: Source): boolean {
    const written = lastNameOf(node)?.name ?? "";
    return this.#classes.familyOf(shape).length > 1 && (usage.renamed.get(written) ?? written) !== shape.name;
  }
}
