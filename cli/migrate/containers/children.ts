import type * as t from "@babel/types";
import { declarationOf, entriesOf, methodCallOn } from "../code/expressions.js";
import type { Declared, Located } from "../code/file.js";
import { isExternal } from "../code/codebase.js";
import type { Problem, Provider } from "../model.js";
import { registrationStatementOf, statementsOf } from "./blocks.js";
import { receiverOf } from "./calls.js";
import type { Call } from "./library.js";
import type { Survey } from "./survey.js";

/** A child container. It can become a scope if one variable holds it, and its registrations follow at once. */
export interface Child {
  readonly at: Located<t.CallExpression | t.NewExpression>;
  readonly variable: Declared | undefined;
  readonly providers: readonly Provider[];
  /** The statements of its registrations. */
  readonly statements: ReadonlyMap<Provider, t.Node>;
  readonly problem: Problem | undefined;
}

export function readChild(survey: Survey, at: Child["at"], calls: ReadonlyMap<t.Node, Call>): Child {
  const { reader, library, root } = survey;
  const { code } = reader;
  const { file, node } = at;
  const variable = declarationOf(code, at);
  const refuse = (reason: string): Child => ({
    at,
    variable,
    providers: [],
    statements: new Map(),
    problem: { at, reason, remedy: "Write a module for what it holds, and make each one with createScope." },
  });

  const options = node.type === "NewExpression" ? entriesOf(node.arguments[0]) : undefined;
  const parent = node.type === "NewExpression" ? options!.get("parent")! : receiverOf({ node }, calls);
  const hasOptions = options
    ? options.size > 1 || reader.settings.defaultLifetime !== "transient"
    : node.arguments.length > 0;
  if (code.definitionOf(file.at(parent)) !== root || !(isExternal(root) || root.isTopLevel) || hasOptions)
    return refuse("it has options, or its parent is not a container at the top of a file");
  const declaration = variable && file.parentOf(variable.node);
  const own = (variable ? code.referencesTo(variable) : []).map((each) =>
    calls.get(methodCallOn(each.file, each.node)!),
  );
  const isPlain = own.every((call) => call && /^(register|resolve|dispose)$/.test(call.action));
  if (!variable || variable.isTopLevel || declaration?.type !== "VariableDeclaration" || !isPlain)
    return refuse("it is shared with other code, or used for more than registering and resolving");

  const siblings = statementsOf(file.parentOf(declaration)!);
  const statements = new Map<Provider, t.Node>();
  for (const call of own.filter((each) => each!.action === "register")) {
    const provider = library.readRegistration(reader, call!);
    const statement = provider && registrationStatementOf(provider.at, calls);
    const isNext = statement && statement === siblings[siblings.indexOf(declaration) + 1 + statements.size];
    const isSimple =
      provider &&
      /^(value|class)$/.test(provider.recipe.kind) &&
      provider.qualifier === undefined &&
      !provider.onDispose;
    const isRepeated = [...statements.keys()].some(({ token }) => token.key === provider?.token.key);
    if (
      !isNext ||
      !isSimple ||
      isRepeated ||
      (statement as t.ExpressionStatement).expression !== provider.at.node
    )
      return refuse("its registrations are not a plain run of values and classes, right after its creation");
    statements.set(provider, statement);
  }
  return { at, variable, providers: [...statements.keys()], statements, problem: undefined };
}
