import type * as t from "@babel/types";
import { keyOf, propertyOf, stringOf, typeArgumentsOf, walk } from "../../babel-plugin/src/syntax.js";
import type { Source } from "../source/source.js";

/** A place where the name of a property is written. Only the syntax is known of it. */
export type Mention = {
  readonly source: Source;
  readonly name: string;
  /** The identifier or the string. */
  readonly node: t.Node;
} &
  /** A member of a class or an interface. `method` is the constructor, if this is a parameter property. */
  (
    | {
        readonly kind: "declaration";
        readonly supertypes: readonly t.Node[];
        readonly method?: t.ClassMethod;
      }
    /** `object.name`, `object["name"]` or `typeof object.name` */
    | { readonly kind: "access"; readonly object: t.Node }
    /** A key of an object literal or of a destructuring pattern. */
    | { readonly kind: "literal" | "pattern"; readonly object: t.Node; readonly isShorthand: boolean }
    /** `Type["name"]`, `Pick<Type, "name">` or `"name" in object` */
    | { readonly kind: "key"; readonly object: t.Node }
    /** `spyOn(object, "name")`. It is a key only if the function's parameter is not any string. */
    | { readonly kind: "argument"; readonly object: t.Node }
  );

/** Every property name in a file. */
export function mentionsIn(source: Source): Mention[] {
  const mentions: Mention[] = [];
  const addDeclarations = (members: readonly t.Node[], supertypes: readonly t.Node[]): void => {
    for (const mention of declarationsAmong(source, members, supertypes)) mentions.push(mention);
  };
  const addStrings = (
    kind: "key" | "argument",
    object: t.Node | undefined,
    strings: t.Node | undefined,
  ): void => {
    for (const each of strings?.type === "TSUnionType" ? strings.types : [strings]) {
      const node = each?.type === "TSLiteralType" ? each.literal : each;
      const name = node && stringOf(node);
      if (object && name !== undefined) mentions.push({ kind, source, name, node: node!, object });
    }
  };

  walk(source.program, (node) => {
    switch (node.type) {
      case "ClassDeclaration":
      case "ClassExpression":
        return addDeclarations(node.body.body, [node.superClass ?? [], node.implements ?? []].flat());
      case "TSInterfaceDeclaration":
        return addDeclarations(node.body.body, node.extends ?? []);
      case "TSTypeLiteral":
        return addDeclarations(node.members, []);
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const name = propertyOf(node);
        if (name !== undefined)
          mentions.push({ kind: "access", source, name, node: node.property, object: node.object });
        return;
      }
      case "TSQualifiedName":
        return void mentions.push({
          kind: "access",
          source,
          name: node.right.name,
          node: node.right,
          object: node.left,
        });
      case "ObjectExpression":
      case "ObjectPattern":
        for (const property of node.properties) {
          const name = "key" in property ? keyOf(property) : undefined;
          if (name === undefined) continue;
          const { key, shorthand } = property as t.ObjectProperty;
          const kind = node.type === "ObjectPattern" ? "pattern" : "literal";
          mentions.push({ kind, source, name, node: key, object: node, isShorthand: !!shorthand });
        }
        return;
      case "TSIndexedAccessType":
        return addStrings("key", node.objectType, node.indexType);
      case "TSTypeReference": {
        const [object, keys] = typeArgumentsOf(node);
        const takesKeys = node.typeName.type === "Identifier" && /^(Pick|Omit)$/.test(node.typeName.name);
        return takesKeys ? addStrings("key", object, keys) : undefined;
      }
      case "BinaryExpression":
        return node.operator === "in" ? addStrings("key", node.right, node.left) : undefined;
      case "CallExpression":
        return addStrings("argument", node.arguments[0], node.arguments[1]);
    }
  });
  return mentions;
}

function* declarationsAmong(
  source: Source,
  members: readonly t.Node[],
  supertypes: readonly t.Node[],
): Iterable<Mention> {
  for (const member of members) {
    if (member.type === "ClassMethod" && member.kind === "constructor") {
      for (const outer of member.params.filter((each) => each.type === "TSParameterProperty")) {
        const node = outer.parameter.type === "AssignmentPattern" ? outer.parameter.left : outer.parameter;
        if (node.type === "Identifier")
          yield { kind: "declaration", supertypes, source, name: node.name, node, method: member };
      }
    } else if ("key" in member && !("static" in member && member.static)) {
      const name = keyOf(member);
      if (name !== undefined) yield { kind: "declaration", supertypes, source, name, node: member.key };
    }
  }
}
