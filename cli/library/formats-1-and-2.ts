import type * as t from "@babel/types";
import { keyOf } from "../../babel-plugin/src/syntax.js";
import { elementsOf, entriesOf, isFalse, resultOf, textOf } from "../source/literals.js";
import type { Asker, ClassIn, Definition, Field } from "./description.js";

// The arguments of `define`, as earlier releases wrote them. A bundler may have renamed every function
// of the runtime, so each call is known by its shape.

type Entries = ReadonlyMap<string, t.Node>;

const KEYS = new Set(["strategy", "passive", "forwards", "parameters", "fields", "uses", "privateNames"]);

/** None if the call is not ours. */
export function readFormat1Or2(
  { arguments: args }: t.CallExpression,
  isCalledDefine: boolean,
  classIn: ClassIn,
): Definition | undefined {
  const [, second, builder, spec] = args;
  // `reactor-di/internal` has the name inside the description, and lists where `reactor-di/compiled` has objects.
  const isOld = args.length === 2;
  const entries = isOld ? entriesOf(second) : spec ? entriesOf(spec) : new Map<string, t.Node>();
  const name = textOf(isOld ? entries?.get("name") : second);
  if (!entries || name === undefined || args.length > 4) return undefined;
  if (![...entries.keys()].every((key) => KEYS.has(key) || (isOld && key === "name"))) return undefined;
  // A lowered static field is such a call too: `_defineProperty(Class, "name", value)`.
  if (!isOld && (!spec ? !isCalledDefine : builder!.type !== "NullLiteral" && !resultOf(builder)))
    return undefined;

  const parameters = entries.get("parameters");
  const fields = membersIn(entries.get("fields")).map(([key, node]) => fieldIn(key, node, classIn));
  return {
    name,
    isModule: entries.has("strategy"),
    // The old format does not tell a class that only has `@cached` getters from a component.
    takesPart: isOld ? !!parameters || fields.some(({ role }) => role !== "cached") : !entries.has("passive"),
    strategy: textOf(entries.get("strategy")),
    forwards: elementsOf(entries.get("forwards")).map((pair) => {
      const [base, prefix] = elementsOf(pair);
      return [textOf(base) ?? "", textOf(prefix) ?? ""];
    }),
    parameters: parameters && membersIn(parameters).map(([key, node]) => askerIn(key, merged(node).entries)),
    fields,
  };
}

/** The fields or parameters of a description, by name. A list is spread among them: `...list("name", […])`. */
function membersIn(node: t.Node | undefined): [string, t.Node][] {
  if (node?.type === "ArrayExpression")
    return elementsOf(node).map((each) => [textOf(entriesOf(each)?.get("name")) ?? "", each]);
  return partsOf(node).map((part) =>
    part.type === "CallExpression"
      ? [textOf(part.arguments[0])!, part]
      : [keyOf(part as t.ObjectProperty)!, part.type === "ObjectProperty" ? part.value : part],
  );
}

/** The properties of an object and the calls that are spread into it, also once a helper stands for the spread. */
function partsOf(node: t.Node | undefined): t.Node[] {
  if (node?.type === "ObjectExpression")
    return node.properties.flatMap((each) => (each.type === "SpreadElement" ? partsOf(each.argument) : each));
  if (node?.type !== "CallExpression") return [];
  const isHelper =
    node.arguments[0]?.type === "ObjectExpression" || node.arguments[0]?.type === "CallExpression";
  return isHelper ? node.arguments.flatMap(partsOf) : [node];
}

function merged(node: t.Node | undefined): { entries: Entries; call: t.CallExpression | undefined } {
  const parts = partsOf(node);
  const properties = parts.filter((part) => part.type !== "CallExpression") as t.ObjectProperty[];
  return {
    entries: new Map(properties.map((each) => [keyOf(each) ?? "", each.value ?? each])),
    call: parts.find((part) => part.type === "CallExpression"),
  };
}

function askerIn(name: string, entries: Entries): Asker {
  return {
    name,
    isOptional: entries.has("optional"),
    lookup: textOf(entries.get("lookup")) ?? entries.has("lookup"),
  };
}

function fieldIn(name: string, node: t.Node, classIn: ClassIn): Field {
  const { entries: own, call } = merged(node);
  const [, second, third] = call?.arguments ?? [];
  const isList = second?.type === "ArrayExpression";
  const entries = isList ? merged(third).entries : own;
  const builds = isList ? elementsOf(second) : resultOf(node) ? [node] : [entries.get("builds") ?? []].flat();
  const awaited = merged(second).entries.get("awaited");
  return {
    ...askerIn(name, entries),
    role: isList || builds.length > 0 ? "provider" : call || entries.has("factory") ? "cached" : "injected",
    builds: builds.map(classIn),
    isList,
    isAwaited: !!awaited && !isFalse(awaited),
    isTransient: entries.has("transient"),
    isLocal: entries.has("local"),
    isEager: false,
    isCurrent: false,
  };
}
