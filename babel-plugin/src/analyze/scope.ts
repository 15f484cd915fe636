import type { Source } from "../model.js";

// Babel's scopes leave out types, and SWC does not say whether a name is a class or an import.
// So each plugin keeps this small table of declarations.

/** TypeScript looks a name up in one of three tables, depending on whether it is used as a value, a type or a namespace. */
export type Meaning = "value" | "type" | "namespace";

export type Binding =
  /** `path` leads from the file's exports to the name; it is empty for `* as x`. */
  | { readonly kind: "import"; readonly source: Source; readonly path: readonly string[] }
  /** `import A = B.C` */
  | { readonly kind: "alias"; readonly path: readonly string[]; readonly scope: Scope }
  | { readonly kind: "class"; readonly index: number }
  /** A namespace may be written as several blocks. */
  | { readonly kind: "namespace"; readonly blocks: Scope[] }
  | { readonly kind: "other" };

export const OTHER: Binding = { kind: "other" };

/** Aliases that name each other are a type error, and must not be a hang. */
const MAX_ALIASES = 32;

/** What a dotted name stands for. `path` is the name with its aliases written out. */
export interface Resolved {
  readonly binding: Binding;
  readonly path: readonly string[];
}

export class Scope {
  readonly parent: Scope | undefined;
  /** Where a `var` lands. */
  readonly hoisting: Scope;
  readonly #tables: Record<Meaning, Map<string, Binding>> = {
    value: new Map(),
    type: new Map(),
    namespace: new Map(),
  };

  constructor(parent: Scope | undefined, hoists: boolean) {
    this.parent = parent;
    this.hoisting = hoists || !parent ? this : parent.hoisting;
  }

  /** An interface or namespace that merges with a class does not replace it. */
  declare(name: string, binding: Binding, meanings: readonly Meaning[]): void {
    for (const meaning of meanings) {
      if (binding.kind === "class" || !this.own(name, meaning)) this.#tables[meaning].set(name, binding);
    }
  }

  own(name: string, meaning: Meaning): Binding | undefined {
    return this.#tables[meaning].get(name);
  }

  /** The nearest scope that has the name. */
  find(name: string, meaning: Meaning): Scope | undefined {
    return this.own(name, meaning) ? this : this.parent?.find(name, meaning);
  }

  /** None for a global. */
  resolve(path: readonly string[], meaning: Meaning, aliases = 0): Resolved | undefined {
    const [root, ...rest] = path as [string, ...string[]];
    const rootMeaning = rest.length > 0 && meaning !== "value" ? "namespace" : meaning;
    let binding = this.find(root, rootMeaning)?.own(root, rootMeaning);
    for (let next = 0; binding; next++) {
      const remaining = rest.slice(next);
      if (binding.kind === "import")
        return { binding: { ...binding, path: [...binding.path, ...remaining] }, path };
      if (binding.kind === "alias") {
        if (aliases === MAX_ALIASES) return { binding: OTHER, path };
        const aliased = binding.scope.resolve([...binding.path, ...remaining], meaning, aliases + 1);
        // Inside a namespace, an alias is one of its members and keeps the name it was reached by.
        return aliased && next > 0 ? { binding: aliased.binding, path } : aliased;
      }
      if (remaining.length === 0) return { binding, path };
      const blocks: Scope[] = binding.kind === "namespace" ? binding.blocks : [];
      const memberMeaning = remaining.length > 1 ? "namespace" : meaning;
      binding = blocks.map((block) => block.own(remaining[0]!, memberMeaning)).find(Boolean) ?? OTHER;
    }
    return undefined;
  }
}
