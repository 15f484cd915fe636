import type * as t from "@babel/types";
import {
  type Annotation,
  type Decorator,
  decoratorOf,
  lookupMarkerOf,
  type Member,
  type Parameter,
  type Role,
  takesPart,
} from "../model.js";
import { type FieldNode, isField, keyOf, type MethodNode, placeOf, typeOf } from "../syntax.js";
import { readAnnotation } from "./annotation.js";
import { hasForeignDecorator, readDecorators } from "./decorators.js";
import type { Context } from "./context.js";
import { ANYTHING } from "./effects.js";
import type { Flow } from "./flow.js";
import { readOwnership } from "./ownership.js";

/** The class that a member belongs to. */
export interface Surroundings {
  readonly node: t.Class;
  readonly decorators: readonly Decorator[];
  readonly flow: Flow;
  /** The members that constructing it may read. */
  readonly readEarly: ReadonlySet<string>;
}

const KINDS = { get: "getter", set: "setter", method: "method", constructor: "method" } as const;

export function readMember(
  node: FieldNode | MethodNode,
  index: number,
  type: Surroundings,
  context: Context,
): Member {
  const kind = isField(node) ? "field" : KINDS[node.kind ?? "method"];
  const name = keyOf(node);
  const decorators = readDecorators(node, context);
  const written = isField(node) ? node.typeAnnotation : kind === "getter" ? node.returnType : undefined;
  const annotation = annotationOf(written, context);
  const isStatic = !!node.static;
  const isAbstract = "abstract" in node && !!node.abstract;
  const isPrivate = node.key.type === "PrivateName";
  const isEmpty =
    isField(node) && !node.value && !isStatic && !isAbstract && !hasForeignDecorator(node, context);
  const isAssigned = name !== undefined && type.flow.assigned.has(name);
  const isOpen =
    takesPart(type) &&
    isEmpty &&
    !isPrivate &&
    name !== undefined &&
    !type.flow.assignedByConstructor.has(name);

  let role: Role = "plain";
  if (kind === "getter" && decoratorOf({ decorators }, "cached")) role = "cached";
  if (isOpen && annotation) {
    const isBuilt = decoratorOf(type, "module") && annotation.target && !lookupMarkerOf(annotation);
    role = isBuilt ? "provider" : "injected";
  }
  const body = role === "cached" && "body" in node ? node.body : undefined;
  return {
    index,
    kind,
    name,
    place: placeOf(node.key),
    role,
    isStatic,
    isAbstract,
    isPrivate,
    isDeclared: "declare" in node && !!node.declare,
    isOptional: !!node.optional || !!annotation?.includesUndefined || isAssigned,
    isEmpty,
    isAssigned,
    isReadEarly: name !== undefined && (type.readEarly.has(name) || type.readEarly.has(ANYTHING)),
    decorators,
    annotation,
    ownership:
      body && name !== undefined ? readOwnership(name, body, type.node, type.flow, context) : undefined,
  };
}

export function readParameter(outer: t.ClassMethod["params"][number], context: Context): Parameter {
  const node = outer.type === "TSParameterProperty" ? outer.parameter : outer;
  const pattern = node.type === "AssignmentPattern" ? node.left : node;
  const annotation = annotationOf("typeAnnotation" in pattern ? pattern.typeAnnotation : undefined, context);
  const isMarked = "optional" in node && !!node.optional;
  return {
    name: node.type === "Identifier" ? node.name : undefined,
    isRest: node.type === "RestElement",
    isRequired: !isMarked && node.type !== "AssignmentPattern" && node.type !== "RestElement",
    isOptional: isMarked || !!annotation?.includesUndefined,
    annotation,
  };
}

function annotationOf(node: t.Node | null | undefined, context: Context): Annotation | undefined {
  const type = typeOf(node);
  return type && readAnnotation(type, context);
}
