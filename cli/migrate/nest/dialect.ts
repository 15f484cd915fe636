import { pathOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import type { Dialect } from "../classes/read.js";
import { type Codebase, type External, isExternal } from "../code/codebase.js";
import { isFunction, type Located } from "../code/file.js";
import type { Token } from "../model.js";
import { tokenOf } from "../tokens.js";

export const PACKAGE = "@nestjs/common";

/** The decorators of Nest's own packages that stand for `@Inject(getSomeToken(…))`, by the word in both names. */
const WRAPPERS: Readonly<Record<string, readonly string[]>> = {
  "@nestjs/bull": ["Queue"],
  "@nestjs/bullmq": ["Queue"],
  "@nestjs/mongoose": ["Model", "Connection"],
  "@nestjs/sequelize": ["Model", "Connection"],
  "@nestjs/typeorm": ["Repository", "DataSource", "EntityManager"],
};

const wrappedBy = ({ specifier, name }: External): string | undefined =>
  Object.hasOwn(WRAPPERS, specifier)
    ? WRAPPERS[specifier]!.find((word) => name === `Inject${word}`)
    : undefined;

export const nest: Dialect = {
  package: PACKAGE,
  classDecorators: ["Injectable"],

  isDecorator: (external) =>
    external.specifier === PACKAGE
      ? /^(Injectable|Inject|Optional|Dependencies)$/.test(external.name)
      : !!wrappedBy(external),

  readInjection(code, decoration, injection) {
    const { name, specifier, args, at } = decoration;
    const word = wrappedBy(decoration);
    if (word) injection.token = callToken(code, at, code.external(specifier, `get${word}Token`), args);
    if (name === "Inject" && args[0]) {
      const delayed = forwardedOf(code, args[0]);
      injection.token = nestTokenOf(code, delayed ?? args[0]);
      injection.isDelayed = !!delayed;
    }
    injection.isOptional ||= name === "Optional";
    return !!word || name === "Inject" || name === "Optional";
  },
};

/** Nest still looks these tokens up, so it is enough that the expression can be written again in another file. */
export function nestTokenOf(code: Codebase, at: Located): Token | undefined {
  const known = tokenOf(code, at);
  if (known) return known;
  const { file } = at;
  const node = unwrap(at.node);
  if (node.type === "CallExpression") {
    const callee = code.definitionOf(file.at(node.callee));
    return callee && isExternal(callee)
      ? callToken(
          code,
          at,
          callee,
          node.arguments.map((each) => file.at(each)),
        )
      : undefined;
  }
  // A property of a constant, such as the `KEY` of a namespace of settings.
  const owner =
    node.type === "MemberExpression" && pathOf(node) ? code.definitionOf(file.at(node.object)) : undefined;
  if (!owner || isExternal(owner) || !owner.isTopLevel) return undefined;
  const path = pathOf(node)!;
  return {
    key: `${owner.file.source.path} ${owner.name}.${path.at(-1)}`,
    label: path.at(-2)!,
    at,
    class: undefined,
  };
}

/** The `A` of `forwardRef(() => A)`. */
export function forwardedOf(code: Codebase, { file, node }: Located): Located | undefined {
  if (node.type !== "CallExpression" || code.exportNameOf(file.at(node.callee), PACKAGE) !== "forwardRef")
    return undefined;
  const [thunk] = node.arguments;
  return thunk && isFunction(thunk) ? file.at(thunk.body) : undefined;
}

function callToken(
  code: Codebase,
  at: Located,
  callee: External,
  args: readonly Located[],
): Token | undefined {
  const parts = args.map((each) => tokenOf(code, each));
  if (!parts.every((part) => !!part)) return undefined;
  const key = ["package", callee.specifier, callee.name, ...parts.map((part) => part.key)].join(" ");
  const label = [...parts.map((part) => part.label), callee.name.replace(/^get/, "")].join(" ");
  return { key, label, at, class: undefined, call: { callee, args } };
}

/** The package that exports a token, or the function that makes it. */
export const packageOf = ({ key }: Token): string | undefined => /^package (\S+)/.exec(key)?.[1];
