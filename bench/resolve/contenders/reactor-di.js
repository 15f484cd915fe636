import { BY_CONSTRUCTOR, lines, split } from "../classes.js";
import { isScoped } from "../graphs.js";

/** @import { Contender, Wiring } from "../classes.js" */

/** @type {Wiring} */
const COMPONENT = {
  imports: 'import { component } from "reactor-di";',
  decorator: "@component",
  finalizer: "[Symbol.dispose]",
};

/**
 * @param {"field" | "constructor"} injection
 * @returns {Contender}
 */
export const reactorDi = (injection) => (graph, mode) => {
  const [shared, scoped] = split(graph).map((nodes) =>
    lines(nodes, ({ name, type }) => `declare ${name}: ${type};`),
  );
  const strategy = `CachingStrategy.${mode === "transient" ? "DISABLED" : "NOT_THREAD_SAFE"}`;
  return {
    wiring:
      injection === "field"
        ? { ...COMPONENT, member: (need) => `declare ${need}: Part;` }
        : { ...BY_CONSTRUCTOR, ...COMPONENT },
    setUp: `
      import { CachingStrategy, createScope, dispose, module } from "reactor-di";
      @module(${strategy}) class App { ${shared} }
      ${scoped ? `@module(${strategy}) class Scope { ${isScoped(mode) ? "declare request: object;" : ""} ${scoped} }` : ""}
      const open = () => new App();`,
    root: mode === "shared" || mode === "transient" ? "app.c0" : "scope.c0",
    scope: isScoped(mode) ? "createScope(app, Scope, { request })" : "new Scope()",
    dispose: "dispose(scope)",
  };
};
