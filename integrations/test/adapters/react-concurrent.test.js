import { setImmediate } from "node:timers/promises";
import { expect } from "chai";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";
import { createGate, holdLongTimers, someTurns } from "./gate.js";
import { loadReact, REACTS, useBrowser } from "./react-versions.js";

// These run on React's own scheduler. `act` would hide how often it starts a render again.

const SOURCE = `
  import { cached, module } from "reactor-di";

  @module("not_thread_safe")
  export class Page {
    declare id: number;
    declare world: { open(id: number): unknown };
    @cached({ dispose: (user: any) => user.close() }) get user() { return this.world.open(this.id); }
    @cached get once() { return { user: this.user }; }
  }

  @module("not_thread_safe")
  export class Site {
    declare onEnd: () => void;
    @cached({ dispose: (end: () => void) => end() }) get end() { return this.onEnd; }
  }`;

/** How long React renders before it pauses. */
const STRETCH_MS = 5;

/** Stops the clock that React reads, so that it pauses only where a test spends time. */
function stopTime() {
  let now = performance.now();
  performance.now = () => now;
  return (milliseconds) => (now += milliseconds);
}

async function until(isDone) {
  for (const deadline = Date.now() + 60_000; !isDone(); await setImmediate())
    if (Date.now() > deadline) throw new Error(`Never came true: ${isDone}`);
}

for (const [at, [version, suffix]] of Object.entries(REACTS).entries()) {
  describe(`the react adapter, in concurrent renders of ${version}`, () => {
    let React, h, createRoot, hydrateRoot, renderToString, ModuleProvider, useModule, Page, Site;
    let clock, container, root, world, setId;

    useBrowser();
    before(async () => {
      ({ React, createRoot, hydrateRoot, renderToString, ModuleProvider, useModule } = loadReact(suffix, {
        isBrowser: true,
      }));
      h = React.createElement;
      ({ Page, Site } = await buildProject(COMPILERS[at % 2], { "page.ts": SOURCE }).load("page.js"));
    });
    beforeEach(() => {
      container = document.createElement("div");
      const gates = {};
      world = {
        opened: [],
        closed: [],
        /** Holds back the users of an id. */
        delay: (id) => (gates[id] = createGate()),
        async open(id) {
          this.opened.push(id);
          await gates[id]?.pause();
          await someTurns();
          return { name: `user ${id}`, close: () => this.closed.push(id) };
        },
      };
      clock = undefined;
    });
    afterEach(() => {
      clock?.restore();
      delete performance.now;
    });

    /** `use`, which React 18 lacks. */
    function read(promise) {
      if (React.use) return React.use(promise);
      if (promise.value) return promise.value;
      throw promise.then((value) => (promise.value = value));
    }

    const User = () => read(useModule(Page).user).name;
    const waiting = (...children) => h(React.Suspense, { fallback: "wait" }, ...children);
    const page = (id, child = h(User), key) =>
      h(ModuleProvider, { module: Page, values: { id, world }, key }, child);
    const shows = (text) => until(() => container.textContent === text);

    async function expectAllClosed(opened) {
      root.unmount();
      await until(() => world.closed.length >= world.opened.length);
      await someTurns();
      expect([world.opened, world.closed.toSorted()]).to.deep.equal([opened, opened]);
    }

    const LAYOUTS = {
      "Suspense inside the provider": (id) => page(id, waiting(h(User))),
      "Suspense around the provider": (id) => waiting(page(id)),
      "a provider with a key": (id) => waiting(page(id, h(User), id)),
      "a provider in one that changes too": (id) => waiting(page(-id, page(id))),
      "a provider in one with a value": (id) =>
        waiting(h(ModuleProvider, { value: world, key: id }, page(id))),
    };

    const LOOKALIKES = {
      "under one Suspense": (rows) => waiting(...rows.map((row) => page(1, row))),
      "under a Suspense each": (rows) => h("div", null, ...rows.map((row) => waiting(page(1, row)))),
      "in providers that look the same too": (rows) => waiting(...rows.map((row) => page(2, page(1, row)))),
    };

    for (const isStrict of [false, true]) {
      function start(layout) {
        function Top() {
          const [id, set] = React.useState(1);
          setId = set;
          return layout(id);
        }
        root = createRoot(container);
        root.render(isStrict ? h(React.StrictMode, null, h(Top)) : h(Top));
      }

      describe(isStrict ? "under StrictMode" : "without StrictMode", () => {
        for (const [name, layout] of Object.entries(LAYOUTS)) {
          it(`commits a transition and an urgent update with ${name}`, async () => {
            start(layout);
            await shows("user 1");
            React.startTransition(() => setId(2));
            await shows("user 2");
            await until(() => world.closed.includes(1));
            setId(3);
            await shows("user 3");
            await expectAllClosed([1, 2, 3]);
          });
        }

        it("closes the scope of a transition that another has overtaken", async () => {
          start(LAYOUTS["Suspense inside the provider"]);
          await shows("user 1");
          const slow = world.delay(2);
          React.startTransition(() => setId(2));
          await slow.reached;
          React.startTransition(() => setId(3));
          await shows("user 3");
          slow.open();
          await until(() => world.closed.length === 2);
          await expectAllClosed([1, 2, 3]);
        });

        it("closes the scope of a transition that was taken back", async () => {
          start((id) => page(Math.abs(id), waiting(h(User))));
          await shows("user 1");
          const slow = world.delay(2);
          React.startTransition(() => setId(2));
          await slow.reached;
          (clock = holdLongTimers()).release();
          setId(-1);
          slow.open();
          await until(() => world.closed.length === 1);
          expect([container.textContent, world.closed]).to.deep.equal(["user 1", [2]]);
          await expectAllClosed([1, 2]);
        });

        it("keeps the scope of a pending transition through urgent updates", async () => {
          let tick;
          let attempts = 0;
          const Counted = ({ id }) => ((attempts += Number(id === 2)), h(User));
          function Ticking({ id }) {
            const [ticks, setTicks] = React.useState(0);
            tick = setTicks;
            return [ticks, page(id, waiting(h(Counted, { id })), "page")];
          }
          start((id) => h(Ticking, { id }));
          await shows("0user 1");
          const slow = world.delay(2);
          clock = holdLongTimers();
          React.startTransition(() => setId(2));
          await slow.reached;
          await someTurns();
          const before = attempts;
          tick(1);
          await until(() => container.textContent === "1user 1" && attempts > before);
          clock.release();
          slow.open();
          await shows("1user 2");
          await expectAllClosed([1, 2]);
        });

        it("closes the scope of a pending transition on unmount", async () => {
          start(LAYOUTS["Suspense inside the provider"]);
          await shows("user 1");
          const slow = world.delay(2);
          React.startTransition(() => setId(2));
          await slow.reached;
          clock = holdLongTimers();
          const closed = expectAllClosed([1, 2]);
          slow.open();
          await closed;
        });

        it("closes a scope that was never mounted, before the scope around it", async () => {
          const slow = world.delay(1);
          const values = { onEnd: () => world.closed.push("site") };
          const Inside = () => (useModule(Site).end, waiting(page(1)));
          start(() => h(ModuleProvider, { module: Site, values }, h(Inside)));
          await Promise.all([shows("wait"), slow.reached]);
          root.unmount();
          slow.open();
          await until(() => world.closed.includes("site"));
          expect(world.closed).to.deep.equal([1, "site"]);
        });

        it("closes in time a scope that was never mounted, with none around it", async () => {
          const slow = world.delay(1);
          start(LAYOUTS["Suspense around the provider"]);
          clock = holdLongTimers();
          await slow.reached;
          clock.release();
          const closed = expectAllClosed([1]);
          slow.open();
          await closed;
        });

        for (const [name, layout] of Object.entries(LOOKALIKES)) {
          /** Mounts three providers whose children suspend. */
          async function mountLookalikes(millisecondsPerRow) {
            const spend = stopTime();
            const scopes = [];
            function Row({ index }) {
              const scope = useModule(Page);
              React.useLayoutEffect(() => void (scopes[index] = scope));
              spend(millisecondsPerRow);
              return read(scope.user).name;
            }
            start(() => layout([0, 1, 2].map((index) => h(Row, { index }))));
            await until(() => new Set(scopes.filter(Boolean)).size === 3);
            await shows("user 1user 1user 1");
            await someTurns();
            expect([new Set(scopes).size, world.closed]).to.deep.equal([3, []]);
          }

          it(`gives providers that look the same a scope each, when they suspend ${name}`, async () => {
            await mountLookalikes(0);
            await expectAllClosed([1, 1, 1]);
          });

          it(`parts them when they suspend ${name} and React pauses between them`, async () => {
            await mountLookalikes(STRETCH_MS + 1);
            // Parting them may cost spare scopes.
            await expectAllClosed(world.opened);
          });
        }

        it("gives them a scope each when React pauses between them", async () => {
          const spend = stopTime();
          const mounted = [];
          function Row() {
            const scope = useModule(Page);
            React.useLayoutEffect(() => void mounted.push(scope), []);
            spend(STRETCH_MS + 1);
            return "row";
          }
          start((id) => (id === 1 ? "none" : [1, 2, 3].map((key) => page(1, h(Row), key))));
          await shows("none");
          React.startTransition(() => setId(2));
          await shows("rowrowrow");
          expect(new Set(mounted).size).to.equal(3);
          await expectAllClosed([]);
        });
      });
    }

    // React 18 has no `use`.
    if (!suffix.startsWith("-18")) {
      describe("when a load fails", () => {
        let reset;
        /** Renders `layout(boundary)`, where `boundary(child)` is an error boundary around `child`. */
        function startFailing(layout) {
          class Boundary extends React.Component {
            state = {};
            static getDerivedStateFromError = ({ message }) => ({ message });
            render = () => (
              (reset = () => this.setState({ message: undefined })),
              this.state.message ?? this.props.children
            );
          }
          const { open } = world;
          world.open = async (id) => {
            const user = await open.call(world, id);
            if (world.opened.length === 1) throw new Error("No.");
            return user;
          };
          clock = holdLongTimers();
          root = createRoot(container, { onCaughtError() {} });
          root.render(layout((child) => h(Boundary, null, child)));
        }

        const FAILING = {
          "inside the provider": (boundary) => page(1, boundary(waiting(h(User)))),
          "around the provider": (boundary) => boundary(waiting(page(1))),
          "under StrictMode": (boundary) => h(React.StrictMode, null, page(1, boundary(waiting(h(User))))),
          "with no provider": (boundary) => {
            const app = Object.assign(new Page(), { id: 1, world });
            return boundary(waiting(h(() => React.use(app.user).name)));
          },
          "for a promise that is kept in an object": (boundary) =>
            page(1, boundary(waiting(h(() => React.use(useModule(Page).once.user))))),
        };
        for (const [name, layout] of Object.entries(FAILING)) {
          it(`shows the failure of one load in an error boundary ${name}`, async () => {
            startFailing(layout);
            await shows("No.");
            root.unmount();
            expect(world.opened).to.deep.equal([1]);
          });
        }

        it("loads again when the boundary is reset later", async () => {
          startFailing(FAILING["inside the provider"]);
          await shows("No.");
          clock.release();
          reset();
          await shows("user 1");
          root.unmount();
          expect(world.opened).to.deep.equal([1, 1]);
        });
      });
    }

    it("hydrates with Suspense around the provider", async () => {
      let isHydrated = false;
      const Hydrated = () => (React.useEffect(() => void (isHydrated = true)), User());
      container.innerHTML = renderToString(waiting("user 1"));
      const [, text] = container.childNodes;
      root = hydrateRoot(container, waiting(page(1, h(Hydrated))));
      await until(() => isHydrated);
      expect(container.childNodes[1]).to.equal(text);
      await expectAllClosed([1]);
    });
  });
}
