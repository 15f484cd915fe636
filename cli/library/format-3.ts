import type * as t from "@babel/types";
import { keyOf } from "../../babel-plugin/src/syntax.js";
import { elementsOf, entriesOf, isFalse, resultOf, textOf } from "../source/literals.js";
import type { ClassIn, Definition, Field } from "./description.js";

// The arguments of `define`, as spec/generated-code.md gives them. A bundler may have renamed every function
// of the runtime, so each call is recognized by its first argument.

const OPTIONS = new Set(["strategy", "passive", "forwards", "uses", "privateNames"]);

/** None if the call is not ours. */
export function readFormat3(
  { arguments: args }: t.CallExpression,
  isCalledDefine: boolean,
  classIn: ClassIn,
): Definition | undefined {
  const [, nameNode, fieldsNode, parametersNode, optionsNode, extra] = args;
  const name = textOf(nameNode);
  const fields = fieldsIn(fieldsNode, classIn);
  const hasParameters = parametersNode !== undefined && parametersNode.type !== "NullLiteral";
  const parameters = hasParameters ? fieldsIn(parametersNode, classIn) : undefined;
  const options = optionsNode ? entriesOf(optionsNode) : new Map<string, t.Node>();
  if (name === undefined || !fields || (hasParameters && !parameters) || !options || extra) return undefined;
  if (![...options.keys()].every((key) => OPTIONS.has(key))) return undefined;
  // A lowered static field looks the same: `_defineProperty(Class, "name", {})`.
  if (!isCalledDefine && !parametersNode && fields.length === 0) return undefined;
  return {
    name,
    isModule: options.has("strategy"),
    takesPart: !options.has("passive"),
    strategy: textOf(options.get("strategy")),
    forwards: elementsOf(options.get("forwards")).map((forward) => {
      const [base, prefix] = forward.type === "CallExpression" ? forward.arguments : [];
      return [textOf(base) ?? "", textOf(prefix) ?? ""];
    }),
    parameters: parameters?.map((each) => ({
      name: each.name,
      isOptional: each.isOptional,
      lookup: each.lookup,
    })),
    fields,
  };
}

/** None unless the node is an object in which every value describes a field or a parameter. */
function fieldsIn(node: t.Node | undefined, classIn: ClassIn): Field[] | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const fields = node.properties.map((property) => {
    if (property.type !== "ObjectProperty") return undefined;
    const name = keyOf(property) ?? textOf(property.key);
    return name === undefined ? undefined : fieldIn(name, property.value, classIn);
  });
  return fields.every((field) => field !== undefined) ? fields : undefined;
}

function fieldIn(name: string, node: t.Node, classIn: ClassIn): Field | undefined {
  const [first, second, third] = node.type === "CallExpression" ? node.arguments : [];
  if (first?.type === "CallExpression") {
    const dependency = fieldIn(name, first, classIn);
    return dependency && { ...dependency, isCurrent: true };
  }
  const role = first && roleOf(first);
  const flags = second ? entriesOf(second) : new Map<string, t.Node>();
  if (!role || !flags) return undefined;
  const isList = first.type === "ArrayExpression";
  const awaited = awaitedIn(third);
  return {
    name,
    role,
    isOptional: flags.has("optional"),
    lookup: textOf(first) ?? textOf(flags.get("lookup")) ?? flags.has("lookup"),
    builds: (isList ? elementsOf(first) : role === "provider" ? [first] : []).map(classIn),
    isList,
    isAwaited: !!awaited && !isFalse(awaited),
    isTransient: flags.has("transient"),
    isLocal: flags.has("local"),
    isEager: flags.has("eager"),
    isCurrent: false,
  };
}

/** What kind of field a call describes, going by its first argument. */
function roleOf(argument: t.Node): Field["role"] | undefined {
  switch (argument.type) {
    // `inject((owner) => owner.db)` or `provide(() => Db)`
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return resultOf(argument) && (argument.params.length > 0 ? "injected" : "provider");
    // `list([() => First])`
    case "ArrayExpression":
      return elementsOf(argument).every((element) => resultOf(element)) ? "provider" : undefined;
    // `cached(App$db)` or `awaited(App$db, …)`
    case "Identifier":
      return "cached";
    // `path("cars.repo")`
    default:
      return textOf(argument)?.includes(".") ? "injected" : undefined;
  }
}

/** The value of `awaited` in the options of a `@cached` getter. A spread among them may have become a call of a helper. */
function awaitedIn(options: t.Node | undefined): t.Node | undefined {
  if (options?.type === "CallExpression") return options.arguments.map(awaitedIn).findLast(Boolean);
  const properties = options?.type === "ObjectExpression" ? options.properties : [];
  return properties
    .filter((property) => property.type === "ObjectProperty")
    .findLast((property) => keyOf(property) === "awaited")?.value;
}
