import type { Type } from "typescript/sync";
import { capturedBy } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Editor } from "../editing/editor.js";
import type { Provider, Request } from "../model.js";

// The old injectors never compared a provider's type with what its consumers expect. A module's members have
// types, so these must be chosen to fit.

/** The type of the value that a provider gives, as far as the checker knows it. */
export function valueTypeOf({ facts }: Context, { recipe, isAsync }: Provider): Type | undefined {
  if (recipe.kind === "class") return facts.instanceOf(recipe.name);
  if (recipe.kind === "value") return facts.typeOf(recipe.code);
  const result = recipe.kind === "factory" ? facts.resultOf(recipe.code) : undefined;
  return isAsync ? facts.awaited(result) : result;
}

/**
 * The type for a provider's member: the one that its registration states, or its token if that is another class,
 * or one that a consumer names. None if the type of the value serves the consumers better.
 */
export function declaredTypeOf(
  context: Context,
  provider: Provider,
  requests: readonly Request[],
): Located | undefined {
  const { code, facts } = context;
  const { recipe, token, type } = provider;
  if (recipe.kind === "alias" || (type && recipe.kind !== "class")) return type;
  const isOwnToken = recipe.kind === "class" && token.class === recipe.class;
  const expected = requests.flatMap((request) => (request.isAll ? [] : (request.type ?? [])));
  const candidate = type ?? (isOwnToken ? undefined : token.class ? token.at : expected.find(isPortable));
  if (!candidate) return undefined;
  const definitionOf = ({ file, node }: Located): unknown =>
    node.type === "TSTypeReference" && !node.typeParameters && code.definitionOf(file.at(node.typeName));
  const definition = candidate === token.at ? token.class : definitionOf(candidate);
  const declared = (): Type | undefined => memberTypeOf(context, provider, candidate);
  const suitsAll = expected.every(
    (each) =>
      each === candidate ||
      (definition && definitionOf(each) === definition) ||
      facts.fits(declared(), facts.typeOf(each)),
  );
  const isUseful =
    !!type || (!facts.isUnknown(declared()) && facts.fits(valueTypeOf(context, provider), declared()));
  return suitsAll && isUseful ? candidate : undefined;
}

/** The type that a provider's member has, given what it is declared with. */
export function memberTypeOf(
  context: Context,
  provider: Provider,
  declared: Located | undefined,
): Type | undefined {
  if (!declared) return valueTypeOf(context, provider);
  return declared === provider.token.at ? context.facts.instanceOf(declared) : context.facts.typeOf(declared);
}

/** The type that suits every one of some requests, for a member whose value comes from elsewhere. */
export function commonTypeOf(
  { facts }: Context,
  editor: Editor,
  requests: readonly Request[],
): string | undefined {
  const expected = requests.flatMap(({ type }) => (type ? withoutUndefined(type) : []));
  const common = expected.find(
    (candidate) =>
      isPortable(candidate) &&
      expected.every((each) => each === candidate || facts.fits(facts.typeOf(candidate), facts.typeOf(each))),
  );
  return common && editor.copy(common);
}

/** Whether a type can be named in another file. */
export const isPortable = (type: Located): boolean =>
  capturedBy(type).length === 0 &&
  !type.file
    .ancestorsOf(type.node)
    .some((node) => "typeParameters" in node && node.typeParameters?.type === "TSTypeParameterDeclaration");

function withoutUndefined({ file, node }: Located): Located {
  const parts =
    node.type === "TSUnionType" ? node.types.filter(({ type }) => type !== "TSUndefinedKeyword") : [];
  return file.at(parts.length === 1 ? parts[0]! : node);
}
