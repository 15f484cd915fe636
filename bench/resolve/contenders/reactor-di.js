import { compile } from "../../workspace.js";
import { behaviourOf, lines, split } from "../classes.js";
import { isScoped } from "../graphs.js";

/** @import { Contender } from "../classes.js" */

/**
 * The plugin's real output. Components and modules are in different files, as in a real program.
 * @param {"field" | "constructor"} injection
 * @returns {Contender}
 */
export const reactorDi = (injection) => (graph, mode) => {
  const components = lines(graph, (node) => {
    const wiring =
      injection === "field"
        ? node.needs.map((need) => `declare ${need}: Part;`).join(" ")
        : `constructor(${node.needs.map((need) => `private ${need}: Part`).join(", ")}) {}`;
    return `@component export class ${node.type} { ${wiring} ${behaviourOf(node, "[Symbol.dispose]")} }`;
  });
  const [shared, scoped] = split(graph).map((nodes) =>
    lines(nodes, ({ name, type }) => `declare ${name}: ${type};`),
  );
  const strategy = `CachingStrategy.${mode === "transient" ? "DISABLED" : "NOT_THREAD_SAFE"}`;
  const modules = `
    import { CachingStrategy, createScope, dispose, module } from "reactor-di";
    import type { ${graph.map(({ type }) => type).join(", ")} } from "./components.js";
    @module(${strategy}) class App { ${shared} }
    @module(${strategy}) class Scope { ${isScoped(mode) ? "declare request: object;" : ""} ${scoped} }
    const open = () => new App();
    const api = { createScope, dispose };`;
  return {
    components: compile(
      `import { component } from "reactor-di";\ninterface Part { use(): number }\n${components}`,
    ),
    setUp: compile(modules),
    root: mode === "shared" || mode === "transient" ? "app.c0" : "scope.c0",
    scope: isScoped(mode) ? "createScope(app, Scope, { request })" : "new Scope()",
    dispose: "dispose(scope)",
  };
};
