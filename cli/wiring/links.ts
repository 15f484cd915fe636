import type * as t from "@babel/types";
import { pathOf } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Imports } from "../project/imports.js";
import type { Imported } from "../source/bindings.js";
import type { Declaration, Source } from "../source/source.js";

/** Where a name leads, once imports and re-exports are followed. */
export interface Link {
  /** Two names have the same key if they refer to the same declaration. */
  readonly key: string;
  /** Set if the name refers to a class declaration. */
  readonly declaration: Declaration | undefined;
  /** True if it passes through a type-only import or export, and so has no value at run time. */
  readonly isErased: boolean;
}

/**
 * Follows imports and re-exports by syntax alone. TypeScript drops its caches at each edit, so this saves
 * thousands of requests whose answer is simply a class.
 */
export class Links {
  readonly #imports: Imports;
  readonly #byKey: ReadonlyMap<string, Source>;
  readonly #exports = new Map<string, Map<string, Link | undefined>>();

  /** `byKey` maps the key of each file to its source. */
  constructor(byKey: ReadonlyMap<string, Source>, imports: Imports) {
    this.#byKey = byKey;
    this.#imports = imports;
  }

  /** What an expression such as `a.B` refers to. Returns `undefined` if only TypeScript can tell. */
  ofValue(source: Source, node: t.Node): Link | undefined {
    const path = pathOf(node);
    return path && !source.usage.shadowed.has(path[0]!) ? this.ofName(source, path) : undefined;
  }

  /** What a dotted name stands for at the top of a file. */
  ofName(source: Source, path: readonly string[]): Link | undefined {
    const { imports, locals } = source.bindings;
    const root = path[0]!;
    const imported = imports.get(root);
    if (imported) {
      const whole = path.length > 1 ? [...imported.path, ...path.slice(1)] : imported.path;
      return this.ofImport(source, imported.specifier, whole);
    }
    const node = locals.get(root);
    const model = path.length === 1 ? classesOf(source).get(node) : undefined;
    const key = `${node ? source.path : ""}#${path.join(".")}`;
    return { key, declaration: model && { source, model }, isErased: false };
  }

  /** What a path through the exports of an imported file stands for. */
  ofImport(source: Source, specifier: string, path: readonly string[]): Link | undefined {
    const file = this.#imports.targetOf(source, specifier);
    if (file === undefined) return undefined;
    const found = path.length === 1 ? this.#exportOf(file, path[0]!) : undefined;
    return found ?? { key: `${file} ${path.join(".")}`, declaration: undefined, isErased: false };
  }

  #exportOf(file: string, name: string): Link | undefined {
    const known = remember(this.#exports, file, () => new Map<string, Link | undefined>());
    return remember(known, name, () => {
      // Files may re-export each other.
      known.set(name, undefined);
      const source = this.#byKey.get(file);
      return source && this.#search(source, name);
    });
  }

  #search(source: Source, name: string): Link | undefined {
    const { exports, imports, stars } = source.bindings;
    const exported = exports.get(name);
    if (exported && "local" in exported) {
      const isErased = exported.isTypeOnly || !!imports.get(exported.local)?.isTypeOnly;
      return erasedIf(isErased, this.ofName(source, [exported.local]));
    }
    if (exported)
      return erasedIf(exported.isTypeOnly, this.ofImport(source, exported.specifier, exported.path));
    for (const star of name === "default" ? [] : stars) {
      const found = this.#throughStar(source, star, name);
      if (found) return found;
    }
    return undefined;
  }

  #throughStar(source: Source, { specifier, isTypeOnly }: Imported, name: string): Link | undefined {
    const file = this.#imports.targetOf(source, specifier);
    return file === undefined ? undefined : erasedIf(isTypeOnly, this.#exportOf(file, name));
  }
}

const erasedIf = (isErased: boolean, link: Link | undefined): Link | undefined =>
  link && isErased ? { ...link, isErased } : link;

const models = new WeakMap<Source, ReadonlyMap<t.Node | undefined, Declaration["model"]>>();

function classesOf(source: Source): ReadonlyMap<t.Node | undefined, Declaration["model"]> {
  return remember(models, source, () => new Map(source.model.classes.map((model) => [model.node, model])));
}
