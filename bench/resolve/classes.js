/** @import { Mode, Node } from "./graphs.js" */

/**
 * One way to wire a graph, as source text.
 * @typedef {object} Program
 * @property {string} components The file `components.js`.
 * @property {string} setUp The start of `main.js`, after the components are imported. It defines `open()`,
 *   which gives the app's container.
 * @property {string} root An expression for the root of `app`, or of `scope` if there is one.
 * @property {string} [scope] An expression for a new scope of `app`. In the scoped modes, `request` is given to it.
 * @property {string} [dispose] An expression that disposes of `scope`.
 */

/** @typedef {(graph: readonly Node[], mode: Mode) => Program} Contender */

/**
 * The methods that every contender's components have. `use` follows every edge, so laziness wins nothing.
 * @param {Node} node
 * @param {string} finalizer The key of the method that the contender calls.
 */
export function behaviourOf({ needs, closes }, finalizer) {
  const use = `use() { return ${["1", ...needs.map((need) => `this.${need}.use()`)].join(" + ")}; }`;
  return closes ? `${use} ${finalizer}() { globalThis.closed++; }` : use;
}

/**
 * Classes that take what they need as constructor arguments.
 * @param {readonly Node[]} graph
 */
export function plainClasses(graph) {
  return lines(graph, (node) => {
    const stores = node.needs.map((need) => `this.${need} = ${need};`).join(" ");
    return `export class ${node.type} { constructor(${node.needs.join(", ")}) { ${stores} } ${behaviourOf(node, "dispose")} }`;
  });
}

/**
 * @param {readonly Node[]} nodes
 * @param {(node: Node) => string} print
 */
export const lines = (nodes, print) => nodes.map(print).join("\n");

/**
 * The nodes that live in the app, and those that live in a scope.
 * @param {readonly Node[]} graph
 * @returns {[Node[], Node[]]}
 */
export function split(graph) {
  return [
    graph.filter(({ lifetime }) => lifetime !== "scoped"),
    graph.filter(({ lifetime }) => lifetime === "scoped"),
  ];
}
