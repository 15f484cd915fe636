import { BY_CONSTRUCTOR, lines, split } from "../classes.js";
import { isScoped } from "../graphs.js";

/** @import { Contender, Wiring } from "../classes.js" */
/** @import { Node } from "../graphs.js" */

/** @type {Wiring} */
const BY_OWNER = {
  member: (need) => `_${need}; get ${need}() { return this._${need} ??= this.owner.${need}; }`,
  parameters: (needs) => (needs.length > 0 ? ["readonly owner: App"] : []),
  finalizer: "dispose",
};

/**
 * Lazy getters as a person would write them, with no checks and no errors.
 * @param {"field" | "constructor"} injection
 * @returns {Contender}
 */
export const byHand = (injection) => (graph, mode) => {
  /** @param {Node} node */
  const provider = ({ name, type, needs, lifetime }) => {
    const built = `new ${type}(${injection === "field" ? "this" : needs.map((need) => `this.${need}`).join(", ")})`;
    return lifetime === "transient"
      ? `get ${name}() { return ${built}; }`
      : `_${name}; get ${name}() { return this._${name} ??= ${built}; }`;
  };
  const [shared, scoped] = split(graph);
  const scopeClass = `
    class Scope {
      ${isScoped(mode) ? "constructor(readonly app: App, readonly request: Request) {}" : ""}
      ${lines(shared, ({ name }) => `get ${name}() { return this.app.${name}; }`)}
      ${lines(scoped, provider)}
      async dispose() { this._c0?.dispose(); this._c1?.dispose(); }
    }`;
  return {
    wiring: injection === "field" ? BY_OWNER : BY_CONSTRUCTOR,
    setUp: `
      class App { ${lines(shared, provider)} }
      ${scoped.length > 0 ? scopeClass : ""}
      const open = () => new App();`,
    root: mode === "shared" || mode === "transient" ? "app.c0" : "scope.c0",
    scope: isScoped(mode) ? "new Scope(app, request)" : "new Scope()",
    dispose: "scope.dispose()",
  };
};
