import { execFileSync } from "node:child_process";
import { expect } from "chai";
import { COMPILERS } from "../../../../spec/runner/compilers.js";
import { buildProject } from "../../../../spec/runner/project.js";

const PROGRAM = `
  import { cached, CachingStrategy, create, type Local, module } from "reactor-di";
  import { attach, share } from "reactor-di/threads";
  @module(CachingStrategy.THREAD_SAFE)
  class App {
    declare make: Local<() => unknown>;
    @cached get first() { return this.make(); }
    @cached get second() { return this.make(); }
    @cached get small() { return ["fits"]; }
  }
  const list = (length: number, item: (i: number) => unknown) => Array.from({ length }, (_, i) => item(i));
  function attempt(read: () => unknown) {
    try { return read(); } catch ({ code, message }: any) { return code + ": " + message; }
  }
  const task = new Function("tools", "return (" + process.argv[2] + ")(tools)");
  console.log(JSON.stringify(task({ App, attach, attempt, create, list, share })));`;

// Running out of heap aborts a process, so each case has its own, with a heap of a known size.
describe("large shared data", () => {
  let folder;
  before(() => ({ folder } = buildProject(COMPILERS[0], { "main.ts": PROGRAM })));

  const runWithHeap = (megabytes, task) =>
    JSON.parse(
      execFileSync(process.execPath, [`--max-old-space-size=${megabytes}`, "main.js", String(task)], {
        cwd: folder,
        encoding: "utf8",
      }),
    );

  it("of a million small objects is published and read within a heap of 400 MB", () => {
    const seen = runWithHeap(400, ({ App, attach, create, list, share }) => {
      const app = create(App, { make: () => list(1e6, (i) => ({ i, s: "x" + i })) });
      const handle = share(app);
      const original = app.first;
      const copy = attach(App, handle).first;
      return [copy.length, copy !== original, copy.every(({ i, s }, at) => i === at && s === "x" + at)];
    });
    expect(seen).to.deep.equal([1e6, true, true]);
  });

  it("is refused past five million objects in one store, which stays usable", () => {
    const [length, refusal, isFrozen, small] = runWithHeap(
      1024,
      ({ App, attach, attempt, create, list, share }) => {
        const app = create(App, { make: () => list(1e5, () => ({})) });
        const handle = share(app);
        const rows = list(4.95e6, (i) => ({ i }));
        const other = attach(App, handle, { make: () => rows });
        return [app.first.length, attempt(() => other.second), Object.isFrozen(rows[0]), other.small];
      },
    );
    expect(refusal).to.match(/^STORE_FULL: App\.second .* limit of 5000000 objects\. .*typed arrays/);
    expect([length, isFrozen, small]).to.deep.equal([1e5, false, ["fits"]]);
  });

  it("is refused past ten million elements in one array, unless the array is sparse", () => {
    const [refusal, sparse] = runWithHeap(256, ({ App, attach, attempt, create, share }) => {
      const app = create(App, { make: () => ({ ids: Array(1e7 + 1).fill(0) }) });
      const handle = share(app);
      void attach(App, handle, { make: () => Object.assign([], { 4e9: "last" }) }).second;
      return [attempt(() => app.first), Object.entries(app.second)];
    });
    expect(refusal).to.match(
      /^STORE_FULL: App\.first\.ids has 10000001 elements.* 10000000\. Use a typed array/,
    );
    expect(sparse).to.deep.equal([["4000000000", "last"]]);
  });

  it("is refused as soon as it passes maxBytes, even if all of it would take a terabyte", () => {
    const refusal = runWithHeap(64, ({ App, attempt, create, share }) => {
      const app = create(App, { make: () => Array(1e5).fill("x".repeat(1e7)) });
      share(app, { maxBytes: 2 ** 25 });
      return attempt(() => app.first);
    });
    expect(refusal).to.match(
      /^STORE_FULL: App\.first does not fit .* of 33554432 bytes left\. Raise maxBytes/,
    );
  });
});
