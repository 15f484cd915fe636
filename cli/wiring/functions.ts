import type * as t from "@babel/types";
import type { Symbol } from "typescript/sync";
import { walk } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Program } from "../project/program.js";
import type { Source } from "../source/source.js";
import type { Member } from "./members.js";

/** The body of one of the user's functions, methods or getters. */
export interface Body {
  readonly source: Source;
  readonly node: t.Node;
}

export function bodyOfMember({ declaringClass, model }: Member): Body | undefined {
  const { source } = declaringClass;
  const node = model && source.kind === "own" ? declaringClass.model.node.body.body[model.index] : undefined;
  return node?.type === "ClassMethod" || node?.type === "ClassPrivateMethod"
    ? { source, node: node.body }
    : undefined;
}

/** The symbol of the function that a call runs. */
export function calleeSymbolOf({ types }: Program, source: Source, callee: t.Node): Symbol | undefined {
  const type = types.one(types.at(source, nameIn(callee)));
  return type && types.withoutNull(type).getSymbol();
}

/** The symbol of the getter that a property access runs, if it runs one. */
export function getterSymbolOf({ types }: Program, source: Source, access: t.Node): Symbol | undefined {
  const symbol = types.checker.getSymbolAtPosition(source.path, nameIn(access).start!);
  return symbol && symbol.flags & types.ts.SymbolFlags.GetAccessor ? symbol : undefined;
}

const nameIn = (node: t.Node): t.Node =>
  (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") && !node.computed
    ? node.property
    : node;

const bodiesByEnd = new WeakMap<t.Program, ReadonlyMap<number | undefined, t.Node>>();

/** The bodies of a function's or a getter's declarations, as far as they are in the user's code. */
export function bodiesOf({ sources }: Program, symbol: Symbol | undefined): Body[] {
  return (symbol?.declarations ?? []).flatMap((declaration) => {
    const source = sources.get(declaration.path);
    if (source?.kind !== "own") return [];
    const node = remember(bodiesByEnd, source.program, () => indexBodies(source.program)).get(
      declaration.resolve()?.end,
    );
    return node ? { source, node } : [];
  });
}

/** TypeScript and Babel agree on where a function ends, though not on where it begins. */
function indexBodies(program: t.Program): Map<number, t.Node> {
  const bodies = new Map<number, t.Node>();
  walk(program, (node) => {
    if ("params" in node && "body" in node) remember(bodies, node.end!, () => node.body);
  });
  return bodies;
}
