/** Union-find over strings. */
export class DisjointSets {
  readonly #parents = new Map<string, string>();

  /** The key that stands for the whole set of `key`. */
  rootOf(key: string): string {
    const path: string[] = [];
    let root = key;
    for (let parent; (parent = this.#parents.get(root)) !== undefined; root = parent) path.push(root);
    for (const each of path) this.#parents.set(each, root);
    return root;
  }

  join(keys: readonly string[]): void {
    const [root, ...others] = new Set(keys.map((key) => this.rootOf(key)));
    for (const other of others) this.#parents.set(other, root!);
  }
}
