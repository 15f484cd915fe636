/** @import { Mode, Node } from "./graphs.js" */

/**
 * One way to wire a graph, as TypeScript source text.
 * @typedef {object} Program
 * @property {Wiring} wiring How its components take their dependencies.
 * @property {string} setUp The start of `main.js`, after the components are imported. It defines `open()`,
 *   which gives the app's container.
 * @property {string} root An expression for the root of `app`, or of `scope` if there is one.
 * @property {string} [scope] An expression for a new scope of `app`. In the scoped modes, `request` is given to it.
 * @property {string} [dispose] An expression that disposes of `scope`.
 */

/** @typedef {(graph: readonly Node[], mode: Mode) => Program} Contender */

/**
 * What a contender adds to a component's class.
 * @typedef {object} Wiring
 * @property {string} [imports]
 * @property {string} [decorator]
 * @property {(need: string) => string} [member] The class members for one dependency.
 * @property {(needs: readonly string[]) => string[]} [parameters]
 * @property {string} finalizer The key of the method that the contender calls.
 */

/**
 * What a component's class has apart from its wiring. It may use what `common.js` and `logged.js` export.
 * @typedef {object} Shape
 * @property {string} [decorator]
 * @property {string} [superclass]
 * @property {string} [members]
 * @property {string} [logic] Statements of the constructor.
 */

/** The file `common.js`. */
export const COMMON = `
  export const limits = { tries: 3, isDown: false };
  export class Base { describe() { return this.constructor.name; } }
  export class Counted { constructor() { this.calls = 0; } }
  export const registry = new Set();
  export function registered(type) { registry.add(type); }`;

/**
 * The file `logged.js`: a superclass that has the contender's decorator, and a dependency if that can be a field.
 * @param {Wiring} wiring
 */
export const wiredSuperclassOf = ({ imports = "", decorator = "", member }) =>
  `${imports} ${decorator} export class Logged { ${member?.("log") ?? ""} }`;

export const INITIALIZER = "tries = limits.tries * 2;";

/**
 * The shape of an application's classes: each has a computed initializer, and every third a superclass.
 * @param {Node} node
 * @returns {Shape}
 */
export const ordinary = ({ index }) =>
  index % 3 === 0 ? { members: INITIALIZER, superclass: "Base" } : { members: INITIALIZER };

/** @type {Wiring} */
export const BY_CONSTRUCTOR = {
  parameters: (needs) => needs.map((need) => `readonly ${need}: Part`),
  finalizer: "dispose",
};

/**
 * A file of components. Their method `use` follows every edge, so laziness wins nothing.
 * @param {readonly Node[]} nodes
 * @param {Wiring} wiring
 * @param {(node: Node) => Shape} shapeOf
 */
export function componentsOf(nodes, wiring, shapeOf) {
  const classes = lines(nodes, (node) => {
    const { type, needs, closes } = node;
    const { decorator = "", superclass, members = "", logic = "" } = shapeOf(node);
    const parameters = wiring.parameters?.(needs).join(", ") ?? "";
    return `
      ${decorator} ${wiring.decorator ?? ""} export class ${type} ${superclass ? `extends ${superclass}` : ""} {
        ${needs.map((need) => wiring.member?.(need)).join(" ")}
        ${members}
        ${parameters || logic ? `constructor(${parameters}) { ${superclass ? "super();" : ""} ${logic} }` : ""}
        use() { return ${["1", ...needs.map((need) => `this.${need}.use()`)].join(" + ")}; }
        ${closes ? `${wiring.finalizer}() { globalThis.closed++; }` : ""}
      }`;
  });
  return `
    ${wiring.imports ?? ""}
    import { Base, Counted, limits, registered } from "./common.js";
    import { Logged } from "./logged.js";
    interface Part { use(): number }
    ${classes}`;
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
