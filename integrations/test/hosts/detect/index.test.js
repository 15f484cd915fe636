import { expect } from "chai";
import reactorDi from "reactor-di/vite";

const { handler } = reactorDi().transform;

const GETTER = "get a() { return 1; }";

describe("a file that imports reactor-di", () => {
  for (const [title, [id, code]] of Object.entries({
    "calls its functions": ["/a.ts", `import { create } from "reactor-di"; create(class A {});`],
    "re-exports its decorators": ["/a.ts", `import { cached } from "reactor-di"; export { cached };`],
    "names a decorator in a comment and a string": [
      "/a.ts",
      `/** @module shop */ import { module } from "reactor-di"; class A { a = "@module class B {}"; }`,
    ],
    "has another library's decorator of the same name": [
      "/a.ts",
      `import { create } from "reactor-di"; import { cached } from "other"; class A { @cached ${GETTER} }`,
    ],
    "hides our decorator with a parameter": [
      "/a.ts",
      `import { cached } from "reactor-di"; (cached) => [cached(), class { @cached ${GETTER} }];`,
    ],
    "lists a decorator in an array": [
      "/a.ts",
      `import { cached } from "reactor-di"; export default [cached];`,
    ],
    "returns at its top level": [
      "/a.cjs",
      `const di = require("reactor-di"); if (di) return; with (di) 010;`,
    ],
    "has a syntax error": ["/a.ts", `import { create } from "reactor-di"; const = ;`],
    "has Flow types": ["/a.js", `import { create } from "reactor-di"; function a(b: ?string) {}`],
    "is nested very deeply": ["/a.ts", `import "reactor-di"; a = ${Array(50_000).fill(`"a"`).join("+")};`],
    "is imported as text": [
      "/a.ts?raw",
      `export default 'import { module } from "reactor-di"; @module class A {}'`,
    ],
    "is a component": ["/a.vue", `<script setup>\nimport { create } from "reactor-di"\n</script>`],
  })) {
    it(`is left as it is if it only ${title}`, () => {
      expect(handler(code, id)).to.equal(undefined);
    });
  }

  it("is left as it is at any depth of nesting", () => {
    for (let depth = 500; depth < 8000; depth += 250) {
      const code = `import "reactor-di"; class A { a() { return ${Array(depth).fill("b").join("+")}; } }`;
      expect(handler(code, "/a.ts"), `depth ${depth}`).to.equal(undefined);
    }
  });

  for (const [imported, decorator] of [
    [`import { cached as /* ! */ once } from "reactor-di"`, "@once"],
    [`import { "cached" as once } from "reactor-di"`, "@(once as any)"],
    [`import * as di from "reactor-di"`, "@di.cached()"],
    [`import di = require("reactor-di")`, "@di.cached"],
    [`import * as di from "reactor-di"; import once = di.cached`, "@once"],
  ]) {
    it(`is compiled if it has ${decorator} after ${imported}`, () => {
      expect(handler(`${imported};\nclass A { ${decorator} ${GETTER} }`, "/a.ts").code).to.not.include("@");
    });
  }
});
