import { BY_CONSTRUCTOR, lines, split } from "../classes.js";
import { isScoped } from "../graphs.js";

// Each peer in its fastest honest form: constructor injection, no run-time checks that can be turned off,
// and registration done once. Where a peer has scoped lifetimes, its "new container" is a new scope.

/** @import { Contender } from "../classes.js" */
/** @import { Mode, Node } from "../graphs.js" */

/** @param {Mode} mode */
const subjectOf = (mode) => (mode === "shared" || mode === "transient" ? "app" : "scope");

/**
 * Which of its two forms is faster depends on the graph, so both run.
 * @param {"classes" | "factories"} form
 * @returns {Contender}
 */
export const inferDi = (form) => (graph, mode) => {
  /** @param {Node} node */
  const register = ({ name, type, needs, lifetime }) =>
    form === "classes"
      ? `app.registerClass("${name}", ${type}, ${JSON.stringify(needs)}, "${lifetime}");`
      : `app.registerFactory("${name}", (from) => new ${type}(${needs.map((need) => `from.get("${need}")`).join(", ")}), "${lifetime}");`;
  return {
    wiring: BY_CONSTRUCTOR,
    setUp: `
      import { Container } from "@inferdi/inferdi";
      function open() { const app = new Container({ strict: false }); ${lines(graph.toReversed(), register)} return app; }`,
    root: `${subjectOf(mode)}.get("c0")`,
    scope: isScoped(mode) ? 'app.createScope().registerValue("request", request)' : "app.createScope()",
    dispose: "scope.dispose()",
  };
};

/** @type {Contender} */
export const inversify = (graph, mode) => {
  /** @param {Node} node */
  const annotate = ({ type, needs }) =>
    `decorate(injectable(), ${type}); ${needs.map((need, index) => `decorate(inject("${need}"), ${type}, ${index});`).join(" ")}`;
  // Its request scope lasts for one `get`. That spares a child container, but runs no finalizers.
  const hasChild = mode === "disposal";
  const scopes = { singleton: "Singleton", transient: "Transient", scoped: "Request" };
  /** @param {Node} node */
  const bind = ({ name, type, lifetime, closes }) =>
    `into.bind("${name}").to(${type}).in${closes ? "Singleton" : scopes[lifetime]}Scope()${closes ? ".onDeactivation((it) => it.dispose())" : ""};`;
  return {
    wiring: BY_CONSTRUCTOR,
    setUp: `
      import "reflect-metadata";
      import { Container, decorate, inject, injectable } from "inversify";
      ${lines(graph, annotate)}
      let current;
      function open() {
        const into = new Container({ jitless: false });
        into.bind("request").toDynamicValue(() => current);
        ${lines(
          graph.filter(({ closes }) => !closes),
          bind,
        )}
        return into;
      }
      function enter(parent, request) {
        current = request;
        const into = ${hasChild ? "new Container({ parent })" : "parent"};
        ${lines(
          graph.filter(({ closes }) => closes),
          bind,
        )}
        return into;
      }`,
    root: `${subjectOf(mode)}.get("c0")`,
    scope: "enter(app, request)",
    dispose: "scope.unbindAllAsync()",
  };
};

/** @type {Contender} */
export const typedInject = (graph, mode) => {
  const [shared, scoped] = split(graph).map((nodes) =>
    lines(
      nodes.toReversed(),
      ({ name, type, lifetime }) =>
        `.provideClass("${name}", ${type}, Scope.${lifetime === "transient" ? "Transient" : "Singleton"})`,
    ),
  );
  return {
    wiring: BY_CONSTRUCTOR,
    setUp: `
      import { createInjector, Scope } from "typed-inject";
      ${lines(graph, ({ type, needs }) => `${type}.inject = ${JSON.stringify(needs)};`)}
      const open = () => createInjector()${shared};
      let first;
      function enter(app, request) {
        first = ${isScoped(mode) ? 'app.provideValue("request", request)' : "createInjector()"};
        // A parent holds its children until they are disposed of; without this the heap would grow.
        ${mode === "scope" ? "app.removeChild(first);" : ""}
        return first${scoped};
      }`,
    root: `${subjectOf(mode)}.resolve("c0")`,
    scope: "enter(app, request)",
    dispose: "first.dispose()",
  };
};

/** @type {Contender} */
export const awilix = (graph, mode) => ({
  wiring: BY_CONSTRUCTOR,
  setUp: `
    import { asClass, asValue, createContainer } from "awilix";
    const open = () => createContainer({ injectionMode: "CLASSIC" }).register({
      ${lines(graph, ({ name, type, lifetime, closes }) => `${name}: asClass(${type}).${lifetime}()${closes ? ".disposer((it) => it.dispose())" : ""},`)}
    });`,
  root: `${subjectOf(mode)}.resolve("c0")`,
  scope: isScoped(mode) ? 'app.createScope().register("request", asValue(request))' : "app.createScope()",
  dispose: "scope.dispose()",
});

/** @type {Contender} */
export const tsyringe = (graph, mode) => {
  // Its resolution scope lasts for one `resolve`, and is cheaper than a container's.
  const lifecycles = { singleton: "Singleton", transient: "Transient", scoped: "ResolutionScoped" };
  return {
    wiring: BY_CONSTRUCTOR,
    setUp: `
      import "reflect-metadata";
      import { container, inject, injectable, Lifecycle } from "tsyringe";
      ${lines(graph, ({ type, needs }) => `${needs.map((need, index) => `inject("${need}")(${type}, undefined, ${index});`).join(" ")} injectable()(${type});`)}
      function open() {
        const app = container.createChildContainer();
        ${lines(graph, ({ name, type, lifetime }) => `app.register("${name}", { useClass: ${type} }, { lifecycle: Lifecycle.${lifecycles[lifetime]} });`)}
        return app;
      }`,
    root: `${subjectOf(mode)}.resolve("c0")`,
    scope: isScoped(mode) ? 'app.createChildContainer().registerInstance("request", request)' : "app",
    dispose: "scope.dispose()",
  };
};
