import type * as t from "@babel/types";
import { pathOf, placeOf, typeArgumentsOf, typeOf } from "../../babel-plugin/src/syntax.js";
import type { Links } from "./links.js";
import type { Slot } from "./members.js";

/**
 * A text that two slots share only if they are declared with one type, whichever files they are in.
 * None for a type that depends on its place, or is too rare to be worth it.
 */
export function spellingOf(
  { declarer, key, member, annotation, list }: Slot,
  links: Links,
): string | undefined {
  const { source, model } = declarer;
  if (
    list !== undefined ||
    source.kind !== "own" ||
    !source.bindings.topClasses.has(model.node) ||
    model.node.typeParameters
  )
    return undefined;

  const spell = (type: t.Node | undefined): string | undefined => {
    switch (type?.type) {
      case undefined:
        return undefined;
      case "TSTypeReference": {
        const parts = typeArgumentsOf(type);
        if (parts.length > 0 && isMarker(type)) return spell(parts[0]);
        const path = pathOf(type.typeName);
        const name = path && links.ofName(source, path)?.key;
        return name !== undefined && parts.length > 0 ? join(name, parts) : name;
      }
      case "TSArrayType":
        return join("[]", [type.elementType]);
      case "TSUnionType":
        return join("|", type.types);
      default:
        return type!.type.endsWith("Keyword") ? type!.type : undefined;
    }
  };
  const join = (head: string, parts: readonly t.Node[]): string | undefined => {
    const spelled = parts.map(spell);
    return spelled.includes(undefined) ? undefined : JSON.stringify([head, ...spelled]);
  };
  const isMarker = (type: t.Node): boolean => {
    const { line, column } = placeOf(type);
    return !!annotation?.markers.some(({ place }) => place.line === line && place.column === column);
  };

  const node = (member ? model.node.body.body[member.index] : key) as t.ClassProperty | t.Identifier;
  const spelled = spell(typeOf(node.typeAnnotation));
  return spelled !== undefined && node.optional ? `${spelled}?` : spelled;
}
