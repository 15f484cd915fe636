import type * as t from "@babel/types";
import type { Symbol, Type } from "typescript/sync";
import { markerOf } from "../../babel-plugin/src/model.js";
import { placeOf, typeArgumentsOf, walk } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Classes, Shape } from "./classes.js";
import type { DeclaredTypes } from "./declared.js";
import type { Slot } from "./members.js";

/** What a provider's target turns out to be, in the whole program. */
export type Product = { readonly type: Type | undefined } & (
  | { readonly kind: "class"; readonly shape: Shape }
  /** A class without source here. */
  | { readonly kind: "opaque"; readonly isAbstract: boolean }
  | { readonly kind: "unresolved"; readonly specifier: string }
  /** The import has no such class at run time. */
  | { readonly kind: "type"; readonly name: string }
);

/** The product of every provider. */
export function findProducts(
  classes: Classes,
  types: Types,
  declared: DeclaredTypes,
): (provider: Slot) => Product {
  const providers = classes.all.flatMap(({ slots, model }) =>
    [...slots.values()].filter(({ kind, declarer }) => kind === "provider" && declarer.model === model),
  );
  const found = types.all(providers.map((provider) => productOf(provider, classes, types, declared)));
  const products = new Map(providers.map(({ member }, index) => [member, found[index]!]));
  // A mixin's provider may be in effect only in the classes that apply it.
  return (provider) =>
    remember(products, provider.member, () => types.one(productOf(provider, classes, types, declared)));
}

function* productOf(provider: Slot, classes: Classes, types: Types, declared: DeclaredTypes): Query<Product> {
  const { source } = provider.declarer;
  const target = provider.annotation!.target!;
  const implementation = implementationIn(provider);
  const written = yield* implementation ? types.at(source.path, implementation) : declared.written(provider);
  const type = written && !written.isErrorType() ? written : undefined;
  if (target.kind === "local" && target.index !== undefined)
    return { kind: "class", shape: classes.shapeOf(source.model.classes[target.index]!), type };

  if (target.kind !== "imported") {
    const shape = yield* classes.find(type);
    return shape ? { kind: "class", shape, type } : opaque(type);
  }

  const { specifier } = target.source;
  const module = yield* types.checker.getSymbolAtPosition.gen(
    source.path,
    source.usage.specifiers.get(specifier)!,
  );
  if (!module) return { kind: "unresolved", specifier, type };
  const value = yield* exportedValueOf(module, target.path, types);
  if (!value || (value !== "absent" && types.isUnknown(value))) return opaque(type);
  const shape = value !== "absent" && types.isConstructor(value) ? yield* classes.find(value) : undefined;
  if (shape) return { kind: "class", shape, type };

  const signatures = value === "absent" ? [] : yield* value.getConstructSignatures.gen();
  if (signatures.length > 0) return { kind: "opaque", isAbstract: signatures[0]!.isAbstract, type };
  // A function may well be a class of the old kind, and a name with no type at all is for `tsc` to report.
  const isCallable = value !== "absent" && (yield* value.getCallSignatures.gen()).length > 0;
  if (isCallable || !type) return opaque(type);
  const isDefault = target.path.length === 0 || target.path.at(-1) === "default";
  return { kind: "type", name: isDefault ? types.print(type) : target.path.at(-1)!, type };
}

const opaque = (type: Type | undefined): Product => ({ kind: "opaque", isAbstract: false, type });

/** The type of what generated code finds under an imported name. */
function* exportedValueOf(
  module: Symbol,
  path: readonly string[],
  types: Types,
): Query<Type | "absent" | undefined> {
  const found = path.length > 0 ? yield* valueIn(module, path, types) : "absent";
  // Not in the batch, where each provider of a file would fetch all of that file's exports anew.
  const assigned = found === "absent" ? module.getExports().get("export=" as never) : undefined;
  return assigned ? yield* valueIn(assigned, path[0] === "default" ? path.slice(1) : path, types) : found;
}

function* valueIn(root: Symbol, path: readonly string[], types: Types): Query<Type | "absent" | undefined> {
  let value = yield* types.checker.getTypeOfSymbol.gen(root);
  for (const name of path) {
    if (types.isUnknown(value)) return undefined;
    const next = yield* types.checker.getTypeOfPropertyOfType.gen(value, name);
    if (!next) return "absent";
    value = next;
  }
  return value;
}

/** The second argument of a provider's `Make`. */
function implementationIn({ annotation, declarer, member }: Slot): t.Node | undefined {
  const make = markerOf(annotation, "Make")?.place;
  if (!make) return undefined;
  let found: t.Node | undefined;
  walk(declarer.model.node.body.body[member!.index]!, (node) => {
    const { line, column } = placeOf(node);
    if (node.type === "TSTypeReference" && line === make.line && column === make.column)
      found = typeArgumentsOf(node)[1];
  });
  return found;
}
