import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import { expect } from "chai";
import fc from "fast-check";
import { create } from "reactor-di";
import { attach, share } from "reactor-di/threads";
import { stateOf } from "../../../../dist/esm/runtime/engine/instances.js";
import { COMPILERS } from "../../../../spec/runner/compilers.js";
import { buildProject } from "../../../../spec/runner/project.js";

const PROGRAM = `
  import { cached, CachingStrategy, component, type Local, module } from "reactor-di";
  class Config { port = 1; }
  @component class Service { declare config: Config; }
  class Secret { #key = 1; key() { return this.#key; } }
  class Branded { #check() {} run() { this.#check(); } }
  class Harmless { static #count = 0; id = Harmless.#count; text = "this.#text"; /* this.#comment */
    _seen = new Set<unknown>(); constructor() { this._seen.add(this); this._seen.add(this.id); } }
  @module(CachingStrategy.THREAD_SAFE)
  export class App {
    declare make: Local<() => unknown>;
    declare config: Config;
    declare service: Service;
    declare secret: Secret;
    declare branded: Branded;
    declare harmless: Harmless;
    @cached get value() { return this.make(); }
    @cached get later() { return Promise.resolve(1); }
  }`;

const anyData = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
  stringUnit: "binary",
});

/** `deepStrictEqual` tells one invalid date from another in some versions of Node. */
const hasInvalidDate = (value) => fc.stringify(value).includes("new Date(NaN)");

function* objectsIn(value) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  yield value;
  const isCollection = value instanceof Map || value instanceof Set;
  for (const inner of isCollection ? [...value.keys(), ...value.values()] : Object.values(value))
    yield* objectsIn(inner);
}

for (const compiler of COMPILERS) {
  describe(`shared values, through ${compiler.name}`, () => {
    let App;
    before(async () => ({ App } = await buildProject(compiler, { "input.ts": PROGRAM }).load("input.js")));

    it("are equal and frozen on both sides, whatever the data and whenever it was built", () => {
      const property = fc.property(fc.clone(anyData, 2), fc.boolean(), ([data, expected], isEarly) => {
        fc.pre(!hasInvalidDate(data));
        const app = create(App, { make: () => data });
        if (isEarly) void app.value;
        const other = attach(App, structuredClone(share(app, { maxBytes: 2 ** 20 })));
        for (const { value } of [app, other]) {
          deepStrictEqual(value, expected);
          for (const object of objectsIn(value)) expect(object).to.satisfy(Object.isFrozen);
        }
      });
      fc.assert(property, { seed: 4, numRuns: 300 });
    });

    it("are cached after the first read, where the generated getters find them", async () => {
      const app = new App();
      for (const module of [app, attach(App, share(app))]) {
        const { service, config, later } = module;
        expect(service.config).to.equal(config);
        await later;
        expect(module.later).to.equal(later);
        expect(stateOf(module).values).to.include.members([service, config, later]);
        expect(stateOf(service).values).to.include(config);
      }
    });

    it("pass between the ES-module build and the CommonJS build", () => {
      const commonJs = createRequire(import.meta.url)("reactor-di/threads");
      expect(commonJs.share).to.not.equal(share);
      const app = create(App, { make: () => new Map([[1, 2]]) });
      const handle = share(app);
      expect(commonJs.share(app)).to.equal(handle);
      expect(app.value).to.deep.equal(new Map([[1, 2]]));
      expect(commonJs.attach(App, handle).value).to.deep.equal(app.value);
    });

    for (const setUp of [
      { target: "esnext" },
      { target: "es2020" },
      { target: "es2017", module: "commonjs" },
    ]) {
      it(`exclude an undecorated class with #private members, in ${Object.values(setUp).join(", ")}`, async () => {
        const app = new (await buildProject(compiler, { "input.ts": PROGRAM }, setUp).load("input.js")).App();
        share(app);
        expect(() => app.secret).to.throw(/App.secret cannot be shared between threads.*private/);
        expect(() => app.branded).to.throw(/App.branded cannot be shared between threads.*private/);
        expect(app.harmless.id).to.equal(0);
      });
    }
  });
}
