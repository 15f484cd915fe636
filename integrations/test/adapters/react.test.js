import { expect } from "chai";
import { createScope } from "reactor-di";
import { errorLogOf, someTurns } from "./gate.js";
import { loadAdapterWith, loadReact, REACTS, useBrowser } from "./react-versions.js";
import { SHOPS } from "./shop.js";

// The plugins take turns.
for (const [at, [version, suffix]] of Object.entries(REACTS).entries()) {
  const shop = SHOPS[at % SHOPS.length];

  describe(`the react adapter, on ${version} and through ${shop.name}`, () => {
    let act, Activity, h, StrictMode, Suspense, useEffect, client, renderToString, ModuleProvider, useModule;
    let App, Visit, container, root, app;

    useBrowser({ IS_REACT_ACT_ENVIRONMENT: true });
    before(async () => {
      ({ App, Visit } = await shop.build().load("shop.js"));
      ({ act, renderToString, ModuleProvider, useModule } = client = loadReact(suffix));
      ({ Activity, createElement: h, StrictMode, Suspense, useEffect } = client.React);
    });
    beforeEach(() => {
      container = globalThis.window.document.createElement("div");
      root = undefined;
    });

    /** Renders under StrictMode, and lets finalizers end. Each of those takes one turn. */
    async function render(element) {
      root ??= client.createRoot(container);
      await act(async () => root.render(h(StrictMode, null, element)));
      await someTurns(12);
      return container.textContent;
    }

    /** Uses its session when it renders, in an effect, and in that effect's clean-up. */
    function Greeting() {
      app = useModule(App);
      const { session, entry } = useModule(Visit);
      useEffect(() => session.greet() && (() => void session.greet()), [session, entry]);
      return session.greet();
    }

    const visit = (user, child = h(Greeting)) =>
      h(ModuleProvider, { module: Visit, values: { user } }, child);
    const page = (...children) => h(ModuleProvider, { module: App }, ...children);

    it("keeps one scope through StrictMode and new renders", async () => {
      expect([await render(page(visit("a"))), await render(page(visit("a")))]).to.deep.equal(["a", "a"]);
      expect({ ...app.tally }).to.deep.equal({ opened: 1, closed: 0, closedTwice: 0 });
    });

    it("disposes after the children's clean-ups, and a scope before its parent", async () => {
      expect(await render(page(visit("a"), visit("b")))).to.equal("ab");
      const { tally } = app;
      await render(null);
      expect({ ...tally }).to.deep.equal({ opened: 2, closed: 2, closedTwice: 0 });
      expect(app.log).to.deep.equal(["a", "b", "app"]);
    });

    it("makes a new scope when a value changes", async () => {
      await render(page(visit("a")));
      expect(await render(page(visit("b")))).to.equal("b");
      expect([app.log, app.tally.opened]).to.deep.equal([["a"], 2]);
    });

    it("leaves open a module that it was given", async () => {
      const given = new App();
      await render(h(ModuleProvider, { value: given }, visit("a")));
      await render(null);
      expect(given.journal).to.deep.equal(["a"]);
    });

    // Older versions have no `Activity`.
    if (suffix === "") {
      it("keeps the scope of a hidden tree, until that is removed", async () => {
        const shown = (mode) => page(h(Activity, { mode }, visit("a")));
        for (const mode of ["visible", "hidden", "visible", "hidden"]) await render(shown(mode));
        expect([app.log, app.tally.opened]).to.deep.equal([[], 1]);
        await render(null);
        expect(app.log).to.deep.equal(["a", "app"]);
      });
    }

    it("keeps the scope while a child is suspended", async () => {
      let resume;
      let loaded;
      const loading = new Promise((resolve) => (resume = resolve)).then((value) => (loaded = value));
      function Slow() {
        const greeting = useModule(Visit).session.greet();
        if (!loaded) throw loading;
        return [greeting, loaded];
      }
      const tree = page(visit("a", h(Suspense, { fallback: "wait" }, h(Slow), h(Greeting))));
      expect(await render(tree)).to.equal("wait");
      await act(async () => resume("!"));
      expect([container.textContent, app.tally.opened]).to.deep.equal(["a!a", 1]);
    });

    it("logs a finalizer's failure", async () => {
      await render(page(visit("sticky")));
      const log = await errorLogOf(() => render(null));
      expect(log.map(({ errors }) => errors[0].message)).to.deep.equal(["It will not close."]);
      expect(app.log.at(-1)).to.equal("app");
    });

    it("renders a request's scope on the server, and hydrates", async () => {
      const shared = new App();
      const html = (user) =>
        renderToString(h(ModuleProvider, { value: createScope(shared, Visit, { user }) }, h(Greeting)));
      const log = await errorLogOf(async () => {
        const pages = [html("a"), html("b"), renderToString(page(visit("c")))];
        // React 18.0 starts all but its first page with an empty comment.
        expect(pages.map((text) => text.replace("<!-- -->", ""))).to.deep.equal(["a", "b", "c"]);
        container.innerHTML = html("a");
        await act(async () => (root = client.hydrateRoot(container, h(StrictMode, null, page(visit("a"))))));
      });
      expect([log, container.textContent]).to.deep.equal([[], "a"]);
    });

    it("keeps the scope that it has hydrated with", async () => {
      const mounted = new Set();
      function Probe() {
        const scope = useModule(Visit);
        useEffect(() => void mounted.add(scope));
        return scope.user;
      }
      const tree = () => page(visit("a", h(Probe)));
      container.innerHTML = "a";
      await act(async () => (root = client.hydrateRoot(container, h(StrictMode, null, tree()))));
      await render(tree());
      expect(mounted.size).to.equal(1);
    });

    it("shares no scope between renders on a server, even one that has a document", async () => {
      const tree = page(visit("a"));
      renderToString(tree);
      const first = app;
      await someTurns();
      renderToString(tree);
      expect(app).to.not.equal(first);
    });

    it("says what is missing or wrong", () => {
      const codeOf = (element) =>
        expect(() => renderToString(element))
          .to.throw()
          .with.property("code");
      expect(() => renderToString(page(h(Greeting)))).to.throw("Wrap it in <ModuleProvider module={Visit}>");
      codeOf(h(Greeting)).equal("MISSING");
      codeOf(h(ModuleProvider)).equal("INVALID_ARGUMENT");
      codeOf(h(ModuleProvider, { module: App, value: new App() })).equal("INVALID_ARGUMENT");
      codeOf(h(ModuleProvider, { value: App })).equal("INVALID_ARGUMENT");
      codeOf(h(ModuleProvider, { module: new App() })).equal("NOT_A_CLASS");
    });
  });
}

describe("the react adapter, on React 17", () => {
  it("names the version that it needs", () => {
    const { ModuleProvider } = loadAdapterWith("react-17");
    expect(() => ModuleProvider({ value: {} })).to.throw("needs React 18 or later, but this is React 17.0.2");
  });
});
