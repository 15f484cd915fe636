import { behaviourOf, lines, plainClasses, split } from "../classes.js";
import { isScoped } from "../graphs.js";

/** @import { Contender } from "../classes.js" */
/** @import { Node } from "../graphs.js" */

/**
 * Lazy getters as a person would write them, with no checks and no errors.
 * @param {"field" | "constructor"} injection
 * @returns {Contender}
 */
export const byHand = (injection) => (graph, mode) => {
  const lazyClasses = lines(graph, (node) => {
    const getters = node.needs.map(
      (need) => `_${need}; get ${need}() { return this._${need} ??= this.owner.${need}; }`,
    );
    return `export class ${node.type} { constructor(owner) { this.owner = owner; } ${getters.join(" ")} ${behaviourOf(node, "dispose")} }`;
  });
  /** @param {Node} node */
  const provider = ({ name, type, needs, lifetime }) => {
    const built = `new ${type}(${injection === "field" ? "this" : needs.map((need) => `this.${need}`).join(", ")})`;
    return lifetime === "transient"
      ? `get ${name}() { return ${built}; }`
      : `_${name}; get ${name}() { return this._${name} ??= ${built}; }`;
  };
  const [shared, scoped] = split(graph);
  return {
    components: injection === "field" ? lazyClasses : plainClasses(graph),
    setUp: `
      class App { ${lines(shared, provider)} }
      class Scope {
        ${isScoped(mode) ? "constructor(app, request) { this.app = app; this.request = request; }" : ""}
        ${lines(shared, ({ name }) => `get ${name}() { return this.app.${name}; }`)}
        ${lines(scoped, provider)}
        async dispose() { this._c0?.dispose(); this._c1?.dispose(); }
      }
      const open = () => new App();`,
    root: mode === "shared" || mode === "transient" ? "app.c0" : "scope.c0",
    scope: isScoped(mode) ? "new Scope(app, request)" : "new Scope()",
    dispose: "scope.dispose()",
  };
};
