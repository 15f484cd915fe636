import type * as t from "@babel/types";
import { pathOf, typeOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { type Codebase, type Definition, isExternal } from "../code/codebase.js";
import { callOf, declarationOf, functionOf, isExport, methodCallOn } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Call, ContainerLibrary } from "./library.js";

/** Where the root container goes in a project. */
export interface Flow {
  /** The calls that are made on it, by any name. */
  readonly calls: ReadonlySet<t.Node>;
  /** The places that name its own variable in order to pass it on. */
  readonly passes: readonly Located[];
  /** The places where it goes to code that cannot be followed. */
  readonly escapes: readonly Located[];
}

/** Follows the root container through variables, return values, and parameters that have the container's type. */
export function followContainer(
  code: Codebase,
  library: ContainerLibrary,
  root: Definition,
  calls: ReadonlyMap<t.Node, Call>,
): Flow {
  const reached = new Set<t.Node>();
  const escapes: Located[] = [];
  const seen = new Set<Definition>();

  const followName = (holder: Definition | undefined, from: Located, follow = followValue): void => {
    if (!holder) return void escapes.push(from);
    if (seen.has(holder)) return;
    seen.add(holder);
    for (const reference of code.referencesTo(holder)) if (!isExport(reference)) follow(reference);
  };
  const followResult = (at: Located): void => {
    const call = callOf(at.file, at.node);
    if (call) followValue(at.file.at(call));
    else if (at.file.parentOf(at.node)!.type !== "TSTypeQuery") escapes.push(at);
  };

  function followValue(at: Located): void {
    const { file, node } = at;
    const parent = file.parentOf(node)!;
    const call = calls.get(methodCallOn(file, node)!);
    const variable =
      parent.type === "VariableDeclarator"
        ? parent.id
        : parent.type === "AssignmentExpression" && parent.left;
    if (call) {
      reached.add(call.node);
      // tsyringe's methods for registering give the container back.
      if (call.action === "register" && library.lastWins) followValue(call);
    } else if (parent.type === "AwaitExpression" || parent.type === "TSNonNullExpression")
      followValue(file.at(parent));
    else if (parent.type === "ExpressionStatement" || variable === node || isParentOption(at)) return;
    else if (variable && variable.type === "Identifier") followName(file.lookUp(variable.name, variable), at);
    else if (parent.type === "ReturnStatement" || parent.type === "ArrowFunctionExpression")
      followName(declarationOf(code, file.at(file.functionAround(node)!)), at, followResult);
    else followName(parameterFor(at, parent), at);
  }

  /** The parameter of one of the project's functions that an argument is passed to. */
  function parameterFor({ file, node }: Located, call: t.Node): Definition | undefined {
    const callee = call.type === "CallExpression" ? code.definitionOf(file.at(call.callee)) : undefined;
    if (!callee || isExternal(callee)) return undefined;
    const param =
      functionOf(callee)?.params[(call as t.CallExpression).arguments.indexOf(node as t.Expression)];
    const type = param?.type === "Identifier" ? typeOf(param.typeAnnotation) : undefined;
    const isTyped = !!type && isContainerType(code, library, callee.file.at(type));
    return isTyped ? callee.file.lookUp((param as t.Identifier).name, param!) : undefined;
  }

  /** Whether a node is the `parent` of `new Container({ parent })`, which is judged as a child container. */
  function isParentOption({ file, node }: Located): boolean {
    const creation = file.ancestorsOf(node)[2];
    return (
      creation?.type === "NewExpression" &&
      code.exportNameOf(file.at(creation.callee), library.package) === "Container"
    );
  }

  const references = code.referencesTo(root).filter((at) => !isExport(at));
  seen.add(root);
  references.forEach(followValue);
  const passes = references.filter((at) => !methodCallOn(at.file, at.node) && !isParentOption(at));
  return { calls: reached, passes, escapes };
}

export function isContainerType(code: Codebase, library: ContainerLibrary, { file, node }: Located): boolean {
  const value = node.type === "TSTypeReference" ? unwrap(node.typeName) : undefined;
  const head = value?.type === "TSQualifiedName" && !code.definitionOf(file.at(value)) ? value.left : value;
  const name = head && code.exportNameOf(file.at(head), library.package);
  return !!name && library.containerType.test(head === value ? name : `${name}.${pathOf(value!)!.at(-1)}`);
}
