import type * as t from "@babel/types";
import type { Target } from "../model.js";
import { pathOf, placeOf, specifierOf } from "../syntax.js";
import type { Scope } from "./scope.js";

/** The class that a type names, if it is declared or imported in this file. */
export function targetOf(type: t.TSType, scope: Scope): Target | undefined {
  if (type.type === "TSImportType") {
    const specifier = specifierOf(type);
    const path = type.qualifier && pathOf(type.qualifier);
    if (specifier === undefined || !path) return undefined;
    return { kind: "imported", source: { specifier, isRequired: false, statement: undefined }, path };
  }
  const written = type.type === "TSTypeReference" ? pathOf(type.typeName) : undefined;
  const resolved = written && scope.resolve(written, "type");
  if (!resolved) return undefined;
  const { binding, path } = resolved;
  if (binding.kind === "import") return { kind: "imported", source: binding.source, path: binding.path };
  if (binding.kind !== "class") return undefined;
  const root = path[0]!;
  const isShadowed = scope.find(root, "value") !== scope.find(root, path.length > 1 ? "namespace" : "type");
  return isShadowed ? { kind: "shadowed", name: root } : { kind: "local", path, index: binding.index };
}

/** The second argument of `Make`: a class, or a tuple of them. */
export function implementationOf(type: t.TSType, scope: Scope): Target {
  const tuple = type.type === "TSTypeOperator" && type.operator === "readonly" ? type.typeAnnotation : type;
  if (tuple.type !== "TSTupleType") return classNamedBy(type, scope);
  const elements = tuple.elementTypes.map((element) =>
    classNamedBy(
      element.type === "TSNamedTupleMember" && !element.optional
        ? element.elementType
        : (element as t.TSType),
      scope,
    ),
  );
  return { kind: "list", elements };
}

/** Like `targetOf`, but `Make` also accepts a global class or a constant that holds a class. */
function classNamedBy(type: t.TSType, scope: Scope): Target {
  const target = targetOf(type, scope);
  if (target) return target;
  const path = type.type === "TSTypeReference" ? pathOf(type.typeName) : undefined;
  if (path && !scope.resolve(path, "type")) {
    if (scope.find("globalThis", "value")) return { kind: "shadowed", name: "globalThis" };
    return { kind: "local", path: ["globalThis", ...path], index: undefined };
  }
  if (path && scope.find(path[0]!, "value")) return { kind: "local", path, index: undefined };
  return { kind: "typeOnly", place: placeOf(type) };
}
