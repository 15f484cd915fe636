import type * as t from "@babel/types";
import { strategyOf } from "../../babel-plugin/src/emit/plan.js";
import {
  type Annotation,
  markerOf,
  type Member as MemberModel,
  takesPart,
} from "../../babel-plugin/src/model.js";
import { constructorOf, placeOf, typeArgumentsOf, walk } from "../../babel-plugin/src/syntax.js";
import { isAwaitedGetter, isList, providersIn } from "../source/members.js";
import type { Declaration } from "../source/source.js";

// The members of a class once inheritance is applied. The plugin's analysis decides the role of each.

export type Kind = "provider" | "list" | "injected" | "cached" | "getter" | "method" | "value" | "parameter";

/** A member of an object, or a parameter of its constructor. */
export interface Member {
  readonly name: string;
  readonly kind: Kind;
  readonly declaringClass: Declaration;
  /** Its name, where it is declared. */
  readonly key: t.Node;
  /** The plugin's model of it. A parameter has none, and nor has a property that is only assigned. */
  readonly model: MemberModel | undefined;
  readonly annotation: Annotation | undefined;
  readonly isOptional: boolean;
  /** The class, or another in its hierarchy, assigns it. */
  readonly isAssigned: boolean;
  /** Set on the provider of an element: the name of its list. */
  readonly list?: string;
}

/** The members of a class, by name, after overriding. `hierarchy` begins with the class itself. */
export function membersOf(hierarchy: readonly Declaration[]): Map<string, Member> {
  const members = new Map<string, Member>();
  const stored = new Set<string>();
  const isAssigned = (name: string): boolean => hierarchy.some(({ model }) => model.assigned.has(name));

  for (const declaringClass of hierarchy.toReversed()) {
    const { node, properties } = declaringClass.model;
    for (const member of declaringClass.model.members) {
      const { name, annotation, isOptional } = member;
      if (name === undefined || member.isStatic || member.isAbstract || member.kind === "setter") continue;
      // Without a decorator, `declare` only narrows the type of what is inherited.
      if (member.role === "plain" && member.isDeclared && members.has(name)) continue;
      // An own property hides the accessor of a subclass.
      const kind = stored.has(name) ? "value" : kindOf(member);
      if (kind === "value" && !member.isEmpty) stored.add(name);
      const { key } = node.body.body[member.index] as t.ClassProperty;
      members.set(name, {
        name,
        kind,
        declaringClass,
        key,
        model: member,
        annotation,
        isOptional,
        isAssigned: isAssigned(name),
      });
    }
    for (const name of properties) stored.add(name);
    for (const name of declaringClass.model.assigned) {
      if (members.has(name) && !properties.includes(name)) continue;
      const key = parameterNodesOf(declaringClass).find((each) => each?.name === name) ?? node.id ?? node;
      const facts = { model: undefined, annotation: undefined, isOptional: false, isAssigned: true };
      members.set(name, { name, kind: "value", declaringClass, key, ...facts });
    }
  }
  for (const member of [...members.values()].filter(({ kind }) => kind === "list"))
    for (const element of elementsOf(member)) members.set(element.name, element);
  return members;
}

/** Each element of a list has a provider of its own, whose place is its class in the tuple. */
function elementsOf(list: Member): Member[] {
  const written = implementationIn(list);
  const tuple = written?.type === "TSTypeOperator" ? written.typeAnnotation : written;
  return providersIn(list.model!).map((member, index) => {
    const node = tuple?.type === "TSTupleType" ? tuple.elementTypes[index] : undefined;
    const key = node?.type === "TSNamedTupleMember" ? node.elementType : (node ?? list.key);
    return {
      ...list,
      name: member.name!,
      kind: "provider",
      key,
      model: member,
      annotation: member.annotation,
      list: list.name,
    };
  });
}

/** The providers of a list's elements. */
export const elementsIn = (members: ReadonlyMap<string, Member>, { model }: Member): Member[] =>
  providersIn(model!).map(({ name }) => members.get(name!)!);

/** The second argument of a provider's `Make`. */
export function implementationIn({ annotation, declaringClass, model }: Member): t.Node | undefined {
  const make = markerOf(annotation, "Make")?.place;
  if (!make) return undefined;
  let found: t.Node | undefined;
  walk(declaringClass.model.node.body.body[model!.index]!, (node) => {
    const { line, column } = placeOf(node);
    if (node.type === "TSTypeReference" && line === make.line && column === make.column)
      found = typeArgumentsOf(node)[1];
  });
  return found;
}

function kindOf(member: MemberModel): Kind {
  const { role, kind } = member;
  if (isList(member)) return "list";
  if (role !== "plain") return role;
  return kind === "getter" || kind === "method" ? kind : "value";
}

/** The parameters that an owner fills, each at its position. */
export function parametersOf(hierarchy: readonly Declaration[]): (Member | undefined)[] {
  // `constructor(...args)` is how a mixin inherits a constructor.
  const declaringClass = hierarchy.find(({ model }) => model.parameters && !model.parameters[0]?.isRest);
  if (!declaringClass || !takesPart(declaringClass.model)) return [];
  const keys = parameterNodesOf(declaringClass);
  return declaringClass.model.parameters!.map(({ name, annotation, isOptional }, index) => {
    const facts = { model: undefined, annotation, isOptional, isAssigned: false };
    return name === undefined
      ? undefined
      : { name, kind: "parameter", declaringClass, key: keys[index]!, ...facts };
  });
}

function parameterNodesOf({ model }: Declaration): (t.Identifier | undefined)[] {
  return (constructorOf(model.node)?.params ?? []).map((outer) => {
    const inner = outer.type === "TSParameterProperty" ? outer.parameter : outer;
    const node = inner.type === "AssignmentPattern" ? inner.left : inner;
    return node.type === "Identifier" ? node : undefined;
  });
}

/** Whether a member gets its value from a base or an owner. */
export const isInjected = ({ kind }: Member): boolean => kind === "injected" || kind === "parameter";

/**
 * Whether a member is a getter that `start` runs. The getter returns a promise, and its consumers get the
 * promise's value.
 */
export const isAwaited = ({ kind, model }: Member): boolean => kind === "cached" && isAwaitedGetter(model!);

/** Whether a field is looked up again at each read, in the scope that has been entered. */
export const isCurrent = ({ kind, annotation }: Member): boolean =>
  kind === "injected" && !!markerOf(annotation, "Current");

/** Whether `start` builds a member even if nothing asks for it. */
export const isEager = ({ annotation }: Member): boolean => !!markerOf(annotation, "Eager");

/** How long a module keeps a member's value. It is `dynamic` if the strategy is known only at run time. */
export type Lifetime = "transient" | "cached" | "shared" | "local" | "dynamic";

export function lifetimeOf({ kind, annotation, declaringClass }: Member): Lifetime {
  const strategy = strategyOf(declaringClass.model);
  const isBuilt = kind === "provider" || kind === "list";
  if (markerOf(annotation, "Transient") || (isBuilt && strategy === "disabled")) return "transient";
  if (strategy === "thread_safe") return markerOf(annotation, "Local") ? "local" : "shared";
  return isBuilt && strategy === undefined ? "dynamic" : "cached";
}

/** The fields that would be injected if their class had a decorator. */
export function emptyFieldsOf({
  members,
  hierarchy,
}: {
  members: ReadonlyMap<string, Member>;
  hierarchy: readonly Declaration[];
}): Member[] {
  if (hierarchy.every(({ model }) => takesPart(model))) return [];
  const isFilled = (name: string): boolean =>
    hierarchy.some(({ model }) =>
      model.members.some((member) => member.name === name && !member.isEmpty && !member.isAbstract),
    );
  return [...members.values()].filter(
    ({ name, model, declaringClass, isAssigned }) =>
      model?.isEmpty &&
      !model.isPrivate &&
      !takesPart(declaringClass.model) &&
      !isAssigned &&
      !isFilled(name),
  );
}
