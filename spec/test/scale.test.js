import babelCore from "@babel/core";
import { expect } from "chai";
import babelPlugin from "reactor-di/babel-plugin";
import { COMPILERS, swc } from "../runner/compilers.js";
import { buildProject } from "../runner/project.js";

const IMPORT = 'import { cached, CachingStrategy, component, module } from "reactor-di";';
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const moduleOf = (members) => `@module(CachingStrategy.NOT_THREAD_SAFE) export class App {\n${members}\n}`;

/** Each link needs the next one while it is being built. */
const CHAINS = {
  "parameter properties": (index) =>
    `@component class C${index} { next; constructor(c${index + 1}: unknown) { this.next = c${index + 1}; } }`,
  "constructors that run code": (index) =>
    `@component class C${index} { next; constructor(c${index + 1}: unknown) { this.next = Object(c${index + 1}); } }`,
  "field initializers": (index) =>
    `@component class C${index} { declare c${index + 1}: unknown; next = this.c${index + 1}; }`,
};

const DEEP_CODE = {
  "a sum": (depth) => `const sum = ${Array(depth).fill("one").join(" + ")};`,
  "chained calls": (depth) => `const sum = ""${'.concat("1")'.repeat(depth)}.length;`,
  "else ifs": (depth) =>
    `let sum; ${times(depth, (index) => `if (one === ${-index}) sum = 0; else`)} sum = ${depth};`,
};

const withDeepCode = (code) =>
  `${IMPORT}\n${moduleOf(`@cached get sum() { const one = 1; ${code} return sum; }`)}`;

for (const compiler of COMPILERS) {
  describe(`large programs through ${compiler.name}`, () => {
    const load = async (code) =>
      new (await buildProject(compiler, { "main.ts": code }).load("main.js")).App();

    it("a module of 5,000 providers", async () => {
      const classes = times(
        5000,
        (index) => `@component class C${index} { declare c${index + 1}: unknown; }`,
      );
      const app = await load(
        `${IMPORT}\n${classes}\n${moduleOf(`${times(5000, (index) => `declare c${index}: C${index};`)} c5000 = "end";`)}`,
      );
      let link = app.c0;
      for (let index = 1; index <= 5000; index++) link = link[`c${index}`];
      expect(link).to.equal("end");
    });

    for (const [title, link] of Object.entries(CHAINS)) {
      it(`a chain of 500 ${title}`, async () => {
        const app = await load(
          `${IMPORT}\n${times(500, link)}\n${moduleOf(`${times(500, (index) => `declare c${index}: C${index};`)} c500 = [];`)}`,
        );
        let length = 0;
        for (let current = app.c0; current !== app.c500; current = current.next) length++;
        expect(length).to.equal(500);
      });
    }

    const LONG_CHAINS = {
      constructors: () =>
        `${times(5000, CHAINS["parameter properties"])}\n${moduleOf(`${times(5000, (index) => `declare c${index}: C${index};`)} c5000 = [];`)}`,
      "@cached getters": () =>
        moduleOf(
          `${times(5000, (index) => `@cached get c${index}() { return { next: this.c${index + 1} }; }`)} c5000 = [];`,
        ),
    };
    for (const [title, source] of Object.entries(LONG_CHAINS)) {
      it(`a chain of 5,000 ${title} names its depth and path, and works from its far end`, async () => {
        const app = await load(`${IMPORT}\n${source()}`);
        expect(() => app.c0)
          .to.throw(/ended \d{3,4} dependencies deep: App\.c0 -> App\.c1 .* … .*App\.c\d{3,4}\./)
          .with.property("code", "TOO_DEEP");
        for (let index = 4750; index > 0; index -= 250) void app[`c${index}`];
        expect(app.c0.next).to.equal(app.c1);
      });
    }

    it("a getter that fills the stack by itself throws its own error", async () => {
      const app = await load(
        `${IMPORT}\n${moduleOf("@cached get c0() { const loop = () => loop() + 1; return loop(); }")}`,
      );
      expect(() => app.c0).to.throw(RangeError);
    });
  });
}

// Babel's own parser and traversal give up sooner than this, with or without the plugin.
describe("deeply nested code through SWC", () => {
  for (const [title, make] of Object.entries(DEEP_CODE)) {
    it(`${title}, 1,000 deep`, async () => {
      const { App } = await buildProject(swc, { "main.ts": withDeepCode(make(1000)) }).load("main.js");
      expect(new App().sum).to.equal(1000);
    });
  }
});

describe("a fault inside the Babel plugin", () => {
  it("is reported as the plugin's, not the user's", () => {
    const corrupt = () => ({
      pre(file) {
        file.ast.program.body[1].declaration.body.body.push({ type: "ClassProperty" });
      },
    });
    const options = { configFile: false, plugins: [corrupt, babelPlugin] };
    expect(() => babelCore.transformSync(`${IMPORT}\n${moduleOf("")}`, options)).to.throw(
      /INTERNAL at 1:1: This is a bug in reactor-di, not in your code/,
    );
  });
});
