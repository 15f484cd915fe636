import type * as t from "@babel/types";
import { unwrap } from "../../../babel-plugin/src/syntax.js";
import { groupBy } from "../../maps.js";
import { type Codebase, isExternal } from "../code/codebase.js";
import { callOf, declarationOf, entriesOf, itemsOf, methodCallOn, methodOf } from "../code/expressions.js";
import type { Declared, Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Problem, Provider, Token } from "../model.js";
import { nestTokenOf, PACKAGE } from "./dialect.js";
import { readProvider } from "./providers.js";

/** A class with `@Module`, or a call of `Test.createTestingModule`. */
export interface NestModule {
  /** The object literal that lists its parts. */
  readonly at: Located<t.ObjectExpression>;
  /** None for a testing module. */
  readonly declared: Declared | undefined;
  readonly isGlobal: boolean;
  readonly providers: readonly Provider[];
  /** The providers of each token. */
  readonly byToken: ReadonlyMap<string, readonly Provider[]>;
  readonly imports: readonly Located[];
  readonly exports: readonly Export[];
  /** What keeps all of its providers in it. */
  readonly problem: Problem | undefined;
}

/** An entry of `exports`. Its token may be the class of a module. */
export interface Export {
  readonly at: Located;
  readonly token: Token | undefined;
  readonly isInList: boolean;
}

/** An item of a list, with constants and spreads followed. */
interface ListItem {
  readonly at: Located;
  /** It is written in the list itself, so it can be taken out of it. */
  readonly isInList: boolean;
}

export function readModules(context: Context): NestModule[] {
  const { code } = context;
  const real = code.referencesTo(code.external(PACKAGE, "Module")).flatMap(({ file, node }) => {
    const call = callOf(file, node);
    const bearer = call && file.parentOf(call)!.type === "Decorator" ? file.ancestorsOf(call)[1]! : undefined;
    const declared = bearer && declarationOf(code, file.at(bearer));
    return declared && call?.arguments[0]
      ? (readModule(context, file.at(call.arguments[0]), declared) ?? [])
      : [];
  });
  const testing = code.referencesTo(code.external("@nestjs/testing", "Test")).flatMap(({ file, node }) => {
    const call = methodCallOn(file, node);
    const metadata = call && methodOf(call) === "createTestingModule" ? call.arguments[0] : undefined;
    return (metadata && readModule(context, file.at(metadata), undefined)) ?? [];
  });
  return [...real, ...testing];
}

function readModule(
  context: Context,
  { file, node }: Located,
  declared: Declared | undefined,
): NestModule | undefined {
  const { code } = context;
  const entries = entriesOf(node);
  if (!entries || node.type !== "ObjectExpression") return undefined;
  const listOf = (key: string): ListItem[] =>
    entries.has(key) ? flatten(code, file.at(entries.get(key)!), true) : [];
  const problems: Problem[] = [];

  const providers = listOf("providers").flatMap(({ at, isInList }) => {
    const value = code.valueOf(at);
    const provider = readProvider(context, at, isExternal(value) ? at : value);
    if (!provider && declared)
      problems.push({
        at,
        reason: "this entry of its module cannot be read, and may provide or need anything",
        remedy: "Write the providers out in the list.",
      });
    if (
      provider &&
      (!isInList || (!isExternal(value) && entriesOf(value.node) && value.node !== unwrap(at.node)))
    )
      provider.problem = {
        at,
        reason: "it is written outside its module's list, where other code may use it",
        remedy: "Write it in the list itself.",
      };
    return provider ?? [];
  });
  const exports = listOf("exports").map(({ at, isInList }) => {
    const value = code.valueOf(at);
    const provide = isExternal(value) ? undefined : entriesOf(value.node)?.get("provide");
    return {
      at,
      isInList,
      token: nestTokenOf(code, provide && !isExternal(value) ? value.file.at(provide) : at),
    };
  });
  for (const key of ["imports", "exports"].filter(
    (each) => declared && entries.has(each) && entries.get(each)!.type !== "ArrayExpression",
  ))
    problems.push({
      at: file.at(entries.get(key)!),
      reason: `the ${key} of its module are not an array literal`,
      remedy: "Write them out, or spread them in an array.",
    });
  if (declared && isDynamic(code, declared))
    problems.push({
      at: file.at((declared.node as t.Class).id ?? declared.node),
      reason: "its module is dynamic, and gets further providers where it is imported",
      remedy: "Move the services to a module of their own, which takes the options from this one.",
    });

  const decorators = (declared?.node as t.Class | undefined)?.decorators ?? [];
  return {
    at: file.at(node),
    declared,
    isGlobal: decorators.some(
      ({ expression }) =>
        expression.type === "CallExpression" &&
        code.exportNameOf(file.at(expression.callee), PACKAGE) === "Global",
    ),
    providers,
    byToken: groupBy(providers, ({ token }) => token.key),
    imports: itemsOf(entries.get("imports"))?.map((item) => file.at(item)) ?? [],
    exports,
    problem: problems[0],
  };
}

/** What cannot be followed to an array literal counts as one item. */
function flatten(code: Codebase, list: Located, isInList: boolean): ListItem[] {
  const value = code.valueOf(list);
  if (isExternal(value) || value.node.type !== "ArrayExpression")
    return [{ at: list.file.at(list.file.parentOf(list.node)!), isInList: false }];
  const isOwn = isInList && value.node === list.node;
  return itemsOf(value.node)!.flatMap((item) =>
    item.type === "SpreadElement"
      ? flatten(code, value.file.at(item.argument), false)
      : { at: value.file.at(item), isInList: isOwn },
  );
}

function isDynamic(code: Codebase, declared: Declared): boolean {
  const { superClass, body } = declared.node as t.Class;
  const isNamedAsModule = code.referencesTo(declared).some(({ file, node }) => {
    const parent = file.parentOf(node)!;
    return parent.type === "ObjectProperty" && file.textOf(parent.key) === "module";
  });
  return (
    !!superClass ||
    isNamedAsModule ||
    body.body.some((member) => member.type === "ClassMethod" && member.static)
  );
}
