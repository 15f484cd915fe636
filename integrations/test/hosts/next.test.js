import { expect } from "chai";
import { withReactorDi } from "reactor-di/next";

const loadersOf = (rules) =>
  Object.values(rules).flatMap(({ loaders }) => loaders.map(({ loader }) => loader));

describe("withReactorDi", () => {
  const rules = Object.freeze({ "*.{ts,tsx}": { loaders: [{ loader: "theirs" }] } });
  const config = Object.freeze({
    basePath: "/shop",
    turbopack: Object.freeze({ root: "/app", rules }),
    webpack: (_given, { dev }) => ({ dev, module: { rules: [{ loader: "theirs" }] } }),
  });

  function expectMerged(merged) {
    expect(merged).to.nested.include({ basePath: "/shop", "turbopack.root": "/app" });
    // Turbopack runs rules from first to last, and webpack from last to first.
    expect(loadersOf(merged.turbopack.rules)).to.deep.equal([
      "reactor-di/loader",
      "reactor-di/loader",
      "theirs",
    ]);
    const { dev, module } = merged.webpack({}, { dev: true });
    expect([dev, ...module.rules.map(({ loader }) => loader)]).to.deep.equal([
      true,
      "theirs",
      "reactor-di/loader",
    ]);
  }

  it("keeps the settings, rules and webpack function of an object", () => {
    expectMerged(withReactorDi(config));
  });

  it("keeps a promise a promise, and a function a function", async () => {
    expectMerged(await withReactorDi(Promise.resolve(config)));
    expectMerged(
      withReactorDi((phase, { defaultConfig }) => phase === "build" && defaultConfig)("build", {
        defaultConfig: config,
      }),
    );
    expectMerged(await withReactorDi(async () => config)());
  });

  it("needs no configuration", () => {
    const [{ test, enforce }] = withReactorDi().webpack({}, {}).module.rules;
    expect([enforce, test("/app/page.tsx"), test("/app/node_modules/react/index.js")]).to.deep.equal([
      "pre",
      true,
      false,
    ]);
  });

  it("gives Turbopack its options as plain data, and a filter that knows importSources", () => {
    const { turbopack } = withReactorDi({}, { compiler: undefined, importSources: ["@/di"] });
    const [{ loaders, condition }] = Object.values(turbopack.rules);
    expect(loaders[0].options).to.deep.equal({ importSources: ["@/di"] });
    const holds = ({ all, any, content }, text) =>
      content?.test(text) ?? all?.every((each) => holds(each, text)) ?? any.some((each) => holds(each, text));
    for (const [text, expected] of [
      [`import { cached } from "@/di"`, true],
      [`import type { Lookup } from 'reactor-di'`, true],
      [`import { cached } from "./unlisted"; class A { @cached get a() {} }`, true],
      [`import { create } from "reactor-di"`, false],
      [`import { cached } from "react"`, false],
    ])
      expect(holds(condition, text), text).to.equal(expected);
  });

  describe("when Next has chosen Turbopack by default", () => {
    const webpack = (given) => given;
    beforeEach(() => (process.env.TURBOPACK = "auto"));
    afterEach(() => delete process.env.TURBOPACK);

    it("stops at a webpack function that would be ignored, as Next does", () => {
      expect(() => withReactorDi({ webpack })).to.throw("would ignore your `webpack` function");
      expect(withReactorDi(() => ({ webpack }))).to.throw("would ignore your `webpack` function");
    });

    it("goes on wherever Next does", async () => {
      const allowed = [{}, { webpack: null }, { webpack, turbopack: {} }, Promise.resolve({ webpack })];
      for (const given of allowed) expect(await withReactorDi(given)).to.have.property("turbopack");
      expect(await withReactorDi(async () => ({ webpack }))()).to.have.property("turbopack");
      process.env.TURBOPACK = "1";
      expect(withReactorDi({ webpack })).to.have.property("turbopack");
    });
  });

  it("refuses what is no configuration, and unknown options", () => {
    expect(() => withReactorDi("next.config.js")).to.throw("The Next configuration is 'next.config.js'");
    expect(withReactorDi(() => {})).to.throw("The Next configuration is undefined");
    expect(() => withReactorDi({}, { swc: true })).to.throw(`withReactorDi: There is no option "swc"`);
  });
});
