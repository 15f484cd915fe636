import type * as t from "@babel/types";
import { type Annotation, type Argument, isLookup, type Marker, MARKERS, type Target } from "../model.js";
import { placeOf, stringOf, typeArgumentsOf, walk } from "../syntax.js";
import { type Context, exportOf } from "./context.js";
import { implementationOf, targetOf } from "./target.js";

/** Peels the markers off a type: `Transient<Make<A, B>> | undefined`. */
export function readAnnotation(type: t.TSType, context: Context): Annotation {
  const wrappers = new Map<t.Node, Marker>();
  let includesUndefined = false;
  let lookupName: Argument | undefined;
  let target: Target | undefined;
  for (let layer: t.TSType | undefined = type; layer;) {
    const all = alternativesOf(layer);
    const [only, ...others] = all.filter(
      ({ type: kind }) => kind !== "TSUndefinedKeyword" && kind !== "TSNullKeyword",
    );
    includesUndefined ||= all.some((alternative) => alternative.type === "TSUndefinedKeyword");
    if (!only || others.length > 0) break;
    const marker = readMarker(only, context);
    if (!marker) {
      if (all.length === 1) target ??= targetOf(only, context.scope);
      break;
    }
    wrappers.set(only, marker);
    const [first, second] = typeArgumentsOf(only as t.TSTypeReference).map(withoutParentheses);
    if (second && marker.name === "Make") target ??= implementationOf(second, context.scope);
    if (second && isLookup(marker)) lookupName ??= readName(second);
    layer = first;
  }

  const strays: Marker[] = [];
  walk(type, (node) => {
    const marker = wrappers.has(node) ? undefined : readMarker(node, context);
    if (marker) strays.push(marker);
  });
  return { includesUndefined, markers: [...wrappers.values()], strays, lookupName, target };
}

function withoutParentheses(type: t.TSType): t.TSType {
  return type.type === "TSParenthesizedType" ? withoutParentheses(type.typeAnnotation) : type;
}

function alternativesOf(wrapped: t.TSType): t.TSType[] {
  const type = withoutParentheses(wrapped);
  return type.type === "TSUnionType" ? type.types.flatMap(alternativesOf) : [type];
}

function readMarker(node: t.Node, context: Context): Marker | undefined {
  if (node.type !== "TSTypeReference") return undefined;
  const path = exportOf(node.typeName, "type", context);
  const name = MARKERS.find((known) => path?.length === 1 && path[0] === known);
  return name && { name, place: placeOf(node), arity: typeArgumentsOf(node).length };
}

function readName(type: t.TSType): Argument | undefined {
  if (type.type === "TSStringKeyword") return undefined;
  const place = placeOf(type);
  const value = type.type === "TSLiteralType" ? stringOf(type.literal) : undefined;
  return value === undefined ? { place, kind: "other" } : { place, kind: "string", value };
}
