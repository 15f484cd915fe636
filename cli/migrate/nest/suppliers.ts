import type * as t from "@babel/types";
import { keyOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import { type Codebase, type Definition, isExternal } from "../code/codebase.js";
import { booleanOf, entriesOf, methodOf } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Token } from "../model.js";
import { forwardedOf, packageOf } from "./dialect.js";
import type { NestModule } from "./modules.js";

/** What importing a module makes visible. */
interface Exported {
  readonly tokens: Set<string>;
  /** It also passes on modules whose exports cannot be seen. */
  isOpen: boolean;
}

/** Tells which of a module's imports a token comes from, so that a mount can import the same. */
export class Suppliers {
  readonly #code: Codebase;
  readonly #byClass: ReadonlyMap<Definition | undefined, NestModule>;
  readonly #exported = new Map<NestModule, Exported>();
  readonly #globalTokens: ReadonlySet<string>;
  /** The packages whose modules the project imports anywhere. */
  readonly #packages: ReadonlySet<string | undefined>;

  constructor(code: Codebase, modules: readonly NestModule[]) {
    this.#code = code;
    this.#byClass = new Map(modules.filter(({ declared }) => declared).map((each) => [each.declared, each]));
    this.#globalTokens = new Set(
      modules.filter(({ isGlobal }) => isGlobal).flatMap((each) => [...this.#exportedBy(each).tokens]),
    );
    this.#packages = new Set(modules.flatMap(({ imports }) => imports.map((each) => this.#packageOf(each))));
  }

  /** The entries of `imports` that may supply a token which the module does not provide itself. */
  of({ imports }: NestModule, token: Token): Located[] {
    const certain = imports.filter((each) => this.#exportedAt(each)?.tokens.has(token.key));
    if (certain.length > 0 || this.#globalTokens.has(token.key)) return certain;
    const from = packageOf(token);
    // Nest's own services are visible everywhere.
    if (from === "@nestjs/core") return [];
    const isKnownPackage = from !== undefined && this.#packages.has(from);
    return imports.filter((each) => {
      const other = this.#packageOf(each);
      const isPossible =
        other === undefined ? (this.#exportedAt(each)?.isOpen ?? true) : !isKnownPackage || other === from;
      return (
        isPossible && !isGlobalCall(each.node) && !isGlobalRoot(other, each.node) && !this.#isOwnGlobal(each)
      );
    });
  }

  /** Whether an entry calls a static method of one of the project's modules, and that gives a global module. */
  #isOwnGlobal({ file, node }: Located): boolean {
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
    const module = this.#byClass.get(this.#code.definitionOf(file.at(node.callee.object)));
    const members = (module?.declared?.node as t.Class | undefined)?.body.body ?? [];
    const method = members.find((each) => each.type === "ClassMethod" && keyOf(each) === methodOf(node));
    const last = method?.type === "ClassMethod" ? method.body.body.at(-1) : undefined;
    const result = last?.type === "ReturnStatement" ? entriesOf(last.argument) : undefined;
    return !!module?.isGlobal || !!booleanOf(result?.get("global"));
  }

  #exportedAt(entry: Located): Exported | undefined {
    const module = this.#byClass.get(this.#code.definitionOf(forwardedOf(this.#code, entry) ?? entry));
    return module && this.#exportedBy(module);
  }

  #exportedBy(module: NestModule): Exported {
    return remember(this.#exported, module, () => {
      const exported: Exported = { tokens: new Set(), isOpen: false };
      // Modules may export each other.
      this.#exported.set(module, exported);
      for (const { at, token } of module.exports) {
        const inner = this.#exportedAt(at);
        for (const key of inner?.tokens ?? (token ? [token.key] : [])) exported.tokens.add(key);
        exported.isOpen ||= inner
          ? inner.isOpen || !!this.#byClass.get(token?.class)?.problem
          : !token || !module.byToken.has(token.key);
      }
      return exported;
    });
  }

  /** The package of `SomeModule` or `SomeModule.forRoot(…)`. */
  #packageOf({ file, node }: Located): string | undefined {
    const callee = node.type === "CallExpression" ? node.callee : undefined;
    const definition = this.#code.definitionOf(
      file.at(callee?.type === "MemberExpression" ? callee.object : node),
    );
    return definition && isExternal(definition) ? definition.specifier : undefined;
  }
}

/** Whether an entry of `imports` is the same module wherever it is written again. */
export function isRepeatable(code: Codebase, at: Located): boolean {
  const node = unwrap(at.node.type === "SpreadElement" ? at.node.argument : at.node);
  return node.type === "Identifier" || !!code.definitionOf(at.file.at(node)) || !!forwardedOf(code, at);
}

function isGlobalCall(node: t.Node): boolean {
  const options = node.type === "CallExpression" ? entriesOf(node.arguments[0]) : undefined;
  return !!booleanOf(options?.get("isGlobal") ?? options?.get("global"));
}

/** The `forRoot` of these packages is always global. */
function isGlobalRoot(from: string | undefined, node: t.Node): boolean {
  const method =
    node.type === "CallExpression" && node.callee.type === "MemberExpression"
      ? node.callee.property
      : undefined;
  const isRoot = method?.type === "Identifier" && method.name.startsWith("forRoot");
  return (
    isRoot &&
    /^@nestjs\/(typeorm|mongoose|sequelize|bull|bullmq|schedule|event-emitter|throttler)$/.test(from ?? "")
  );
}
