import type * as t from "@babel/types";
import { pathOf, placeOf, typeArgumentsOf, typeOf } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Links } from "./links.js";
import type { Member } from "./members.js";

/** A type annotation as its structure, such as `array(name)`, and the names in it, in order. */
interface Pattern {
  readonly form: string;
  readonly names: readonly (readonly string[])[];
}

const patterns = new WeakMap<Member, Pattern | undefined>();

/**
 * A key that two members share only if they are declared with the same type, even in different files. Returns
 * `undefined` for generic classes and for uncommon kinds of type.
 */
export function typeKeyOf(member: Member, links: Links): string | undefined {
  const pattern = remember(patterns, member, () => patternOf(member));
  if (!pattern) return undefined;
  const keys = pattern.names.map((path) => links.ofName(member.declaringClass.source, path)?.key);
  if (pattern.form === "name") return keys[0];
  return keys.includes(undefined) ? undefined : [pattern.form, ...keys].join("\0");
}

function patternOf({
  declaringClass: { source, model },
  key,
  model: memberModel,
  annotation,
  list,
}: Member): Pattern | undefined {
  const isAtTop = source.kind === "own" && source.bindings.topClasses.has(model.node);
  if (!isAtTop || list !== undefined || model.node.typeParameters) return undefined;
  const names: string[][] = [];

  const formOf = (type: t.Node | undefined): string | undefined => {
    switch (type?.type) {
      case undefined:
        return undefined;
      case "TSTypeReference": {
        const parts = typeArgumentsOf(type);
        if (parts.length > 0 && isMarker(type)) return formOf(parts[0]);
        const path = pathOf(type.typeName);
        if (!path) return undefined;
        names.push(path);
        return parts.length > 0 ? join("name", parts) : "name";
      }
      case "TSArrayType":
        return join("array", [type.elementType]);
      case "TSUnionType":
        return join("union", type.types);
      default:
        return type!.type.endsWith("Keyword") ? type!.type : undefined;
    }
  };
  const join = (head: string, parts: readonly t.Node[]): string | undefined => {
    const forms = parts.map(formOf);
    return forms.includes(undefined) ? undefined : `${head}(${forms.join()})`;
  };
  const isMarker = (type: t.Node): boolean => {
    const { line, column } = placeOf(type);
    return !!annotation?.markers.some(({ place }) => place.line === line && place.column === column);
  };

  const node = (memberModel ? model.node.body.body[memberModel.index] : key) as
    | t.ClassProperty
    | t.Identifier;
  const form = formOf(typeOf(node.typeAnnotation));
  return form === undefined ? undefined : { form: node.optional ? `${form}?` : form, names };
}
