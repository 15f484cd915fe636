/**
 * A component. It uses only later ones, and the first is the root.
 * @typedef {object} Node
 * @property {number} index
 * @property {string} name Of its member, such as `c3`.
 * @property {string} type Of its class, such as `C3`.
 * @property {string[]} needs Members that it is given: components, and `request`.
 * @property {"singleton" | "transient" | "scoped"} lifetime
 * @property {boolean} closes Whether it has a finalizer.
 */

/**
 * `shared`: one container, read again and again. `transient`: nothing is cached. `module`: a new
 * container for each operation. `scope`: the first third is per request, and `disposal` finalizes two of those.
 * @typedef {"shared" | "transient" | "module" | "scope" | "disposal"} Mode
 */

/** @typedef {"tree" | "diamond"} Layout */

/**
 * @param {number} from
 * @param {number} to
 */
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

/** @type {Record<Layout, (index: number, size: number) => number[]>} */
const EDGES = {
  tree: (index, size) => range(3 * index + 1, 3 * index + 4).filter((other) => other < size),
  // The root uses a layer, each of those two of the next layer, and all of these the last component.
  diamond(index, size) {
    const second = size >> 1;
    const width = size - 1 - second;
    if (index === 0) return range(1, second);
    if (index < second) return [second + ((index - 1) % width), second + (index % width)];
    return index < size - 1 ? [size - 1] : [];
  },
};

/**
 * @param {Layout} layout
 * @param {number} size
 * @param {Mode} mode
 * @returns {Node[]}
 */
export function graphOf(layout, size, mode) {
  const hasScope = isScoped(mode);
  return range(0, size).map((index) => ({
    index,
    name: `c${index}`,
    type: `C${index}`,
    needs: [
      ...EDGES[layout](index, size).map((other) => `c${other}`),
      ...(hasScope && index === 0 ? ["request"] : []),
    ],
    lifetime:
      mode === "transient"
        ? mode
        : mode === "module" || (hasScope && index < Math.floor(size / 3))
          ? "scoped"
          : "singleton",
    closes: mode === "disposal" && index < 2,
  }));
}

/** @param {Mode} mode */
export const isScoped = (mode) => mode === "scope" || mode === "disposal";

/**
 * What the root's `use()` returns if every edge was wired.
 * @param {readonly Node[]} graph
 * @returns {number}
 */
export function checksumOf(graph) {
  const sums = new Map([["request", 1]]);
  for (const { name, needs } of graph.toReversed())
    sums.set(
      name,
      needs.reduce((sum, need) => sum + (sums.get(need) ?? 0), 1),
    );
  return sums.get("c0") ?? 0;
}
