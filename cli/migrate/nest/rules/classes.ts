import { keyOf } from "../../../../babel-plugin/src/syntax.js";
import { keepHandedOverClasses, linkClasses } from "../../classes/link.js";
import { methodOf } from "../../code/expressions.js";
import type { Located } from "../../code/file.js";
import { followsFrom } from "../../leftovers.js";
import { lineageOf } from "../../model.js";
import type { Application } from "../application.js";

/** Functions that take a class only as a token, or to compare with it. */
const TAKES_TOKEN =
  /^(get|resolve|overrideProvider|toBeInstanceOf|instanceOf|instanceof|spyOn|forwardRef|Inject)$/;

/** Keeps each class that Nest itself must still be able to build. */
export function keepClasses(application: Application): void {
  const { context, leftovers, modules, consumers, providedClasses } = application;
  // Controllers, guards and the like are Nest's, and so are the injections that they inherit.
  for (const other of application.otherClasses()) {
    leftovers.keep(other, undefined);
    for (const base of lineageOf(other.base).filter(({ fields }) => !other.parameters || fields.length > 0))
      leftovers.keep(
        base,
        providedClasses.has(base) && base.decorators.length > 0
          ? followsFrom(base.at, `${other.name} extends it, and is no provider`)
          : undefined,
      );
  }

  const providers = modules.flatMap((module) => module.providers);
  const understood = new Set([
    ...providers.flatMap(({ token, recipe }) => [
      token.at.node,
      recipe.kind === "class" ? recipe.name.node : undefined,
    ]),
    ...modules.flatMap(({ exports }) => exports.map(({ at }) => at.node)),
    ...[...consumers.values()].flat().map(({ request }) => request.token?.at.node),
  ]);
  keepHandedOverClasses(context, leftovers, (at) => understood.has(at.node) || isOnlyToken(at));
  linkClasses(
    context,
    modules.flatMap((module) => application.candidatesOf(module)),
    leftovers,
  );
}

/** Whether a class is named only to find its provider, and not to be built. */
function isOnlyToken({ file, node }: Located): boolean {
  const [parent, outer] = file.ancestorsOf(node);
  const property = parent!.type === "ArrayExpression" ? outer! : parent!;
  if (property.type === "ObjectProperty")
    return /^(provide|inject|token|useExisting|exports)$/.test(keyOf(property) ?? "");
  const call = parent!.type === "ArrowFunctionExpression" ? outer! : parent!;
  return call.type === "CallExpression" && TAKES_TOKEN.test(methodOf(call) ?? file.textOf(call.callee));
}
