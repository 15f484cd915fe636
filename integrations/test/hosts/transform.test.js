import { SourceMap } from "node:module";
import { expect } from "chai";
import { transform as transformFile } from "reactor-di/transform";
import reactorDi from "reactor-di/vite";
import { readFixtures, resultOf } from "../../../spec/runner/fixtures.js";
import { expectSameTree } from "../../../spec/runner/trees.js";
import { APP, COMPILER_NAMES } from "./samples.js";

// The Vite plugin tells an unchanged file apart, and takes a query.
const transformWith = (options) => reactorDi(options).transform.handler;

for (const compiler of COMPILER_NAMES) {
  describe(`the shared transform, with ${compiler}`, () => {
    const transform = transformWith({ compiler });

    it("gives every fixture's expected output and errors", () => {
      const fixtures = readFixtures().filter(
        ({ expected }) => !/INVALID_OPTION/.test(expected["errors.txt"]),
      );
      const rewrite = (code, name, options) =>
        (options && transformWith({ ...options, compiler })(code, name)?.code) ?? code;
      for (const fixture of fixtures) {
        const result = resultOf({ rewrite }, fixture);
        expect(result["errors.txt"], fixture.name).to.equal(fixture.expected["errors.txt"]);
        for (const [name, expected] of fixture.isError ? [] : Object.entries(fixture.expected)) {
          expectSameTree(result[name], expected, name, fixture.needs);
        }
      }
    });

    it("maps a getter to its field", () => {
      const { code, map } = transform(APP, "/app/car.ts");
      const lines = code.split("\n");
      const line = lines.findIndex((text) => text.includes("get engine()"));
      const { originalSource, originalLine } = new SourceMap(map).findEntry(
        line,
        lines[line].indexOf("engine"),
      );
      expect([originalSource, APP.split("\n")[originalLine]]).to.deep.equal([
        "/app/car.ts",
        "  declare engine: Engine;",
      ]);
      expect(map.sourcesContent).to.deep.equal([APP]);
    });

    it("keeps what the host needs to see", () => {
      const kept = [
        `"use client"`,
        "@jsxImportSource preact",
        `type: "json"`,
        "webpackChunkName",
        "#__PURE__",
        "import.meta.hot",
        "<p",
        "using handle",
        "import defer",
      ];
      const source = `"use client";
/** @jsxImportSource preact */
${APP}
import data from "./data.json" with { type: "json" };
import defer * as later from "./later.js";
const lazy = import(/* webpackChunkName: "lazy" */ "./lazy.js");
const made = /*#__PURE__*/ make(import.meta.hot, <p>{data}</p>);
{ using handle = open(); }`;
      const { code } = transform(source, "/app/car.tsx");
      for (const text of kept) expect(code).to.include(text);
    });

    it("keeps the comma of a generic arrow function, without which TSX reads a tag", () => {
      const { code } = transform(`${APP}export const same = <T,>(value: T) => value;`, "/a.tsx");
      expect(code).to.match(/<T,\s*>\(value: T\)/);
    });

    it("reads both kinds of foreign decorator", () => {
      expect(transform(`${APP}class A { constructor(@inject a: B) {} }`, "/a.ts").code).to.include("@inject");
      expect(transform(`${APP}export @tag class A { @tag accessor a = 1; }`, "/a.ts").code).to.include(
        "@tag",
      );
    });

    it("keeps the parentheses of foreign decorators", () => {
      const foreign = `const text = "@(é";
@(x ? a : b) class A { @(c[0]) m() {} @ (a || f(class { @(d!) e = 1; }))(g) n() {} }`;
      const { code, map } = transform(APP + foreign, "/a.ts");
      expectSameTree(code.slice(code.indexOf("const text")), foreign, "/a.ts");
      expect(map.sourcesContent).to.deep.equal([APP + foreign]);
    });

    it("reports the real syntax error, whichever kind the file has", () => {
      for (const foreign of ["class A { constructor(@inject a: B) {} }", "export @tag class A {}"]) {
        expect(() => transform(`${APP}${foreign}\n\n\n\n\nconst broken = ;`, "/a.ts")).to.throw("broken");
      }
    });

    it("follows importSources, as text and not as a pattern", () => {
      const custom = transformWith({ compiler, importSources: ["$lib/(di)+.js"] });
      const source = APP.replace("reactor-di", () => "$lib/(di)+.js");
      expect(custom(source, "/a.ts").code).to.include("get engine()");
      expect(custom(source.replace(".js", "-js"), "/a.ts")).to.equal(undefined);
      expect(transform(source, "/a.ts")).to.equal(undefined);
    });

    it("takes source files, with or without a query", () => {
      const plain = `import { cached } from 'reactor-di'; class A { @cached get a() { return 1; } }`;
      const taken = [
        "/a.ts",
        "/a.tsx",
        "/a.mts",
        "/a.cts",
        "/a.js",
        "/a.jsx",
        "/a.mjs",
        "/a.ts?worker_file&type=module",
      ];
      const inline = ["/a.html?html-proxy&index=0.js", "/a.astro?astro&type=script&index=0&lang.ts"];
      for (const id of [...taken, ...inline, "/node_modules/source/a.ts"]) {
        expect(transform(plain, id).code, id).to.not.include("@cached");
      }
      for (const id of ["/a.d.ts", "/a.json", "/a.css", "/a.md?a.ts", "/a.html?html-proxy&index=0.css"]) {
        expect(transform(plain, id), id).to.equal(undefined);
      }
      for (const id of ["/node_modules/built/a.js", "C:\\node_modules\\a.js"]) {
        expect(() => transform(plain, id), id).to.throw("its package was built without the plugin");
      }
    });
  });
}

describe("the options of the hosts", () => {
  for (const [options, message] of [
    [{ include: "*" }, `There is no option "include"`],
    [{ compiler: "tsc" }, `compiler cannot be 'tsc'. Write "swc" or "babel"`],
    [{ importSources: "./di.js" }, "importSources must be a list"],
    [{ importSources: [""] }, "importSources must be a list"],
    ["swc", "The options must be an object, not 'swc'"],
    [null, "The options must be an object, not null"],
  ]) {
    it(`refuse ${JSON.stringify(options)}`, () => {
      expect(() => reactorDi(options))
        .to.throw(`reactor-di/vite: ${message}`)
        .with.property("code", "INVALID_OPTION");
    });
  }
});

describe("reactor-di/transform", () => {
  it("gives code and a map, or the source itself", () => {
    const { code, map } = transformFile(APP, "car.ts");
    expect(code).to.include("get engine()").and.include("power: number");
    expect(map).to.deep.include({ version: 3, sources: ["car.ts"], sourcesContent: [APP] });
    const plain = transformFile("let a: number;\nlet b;", "a.ts");
    expect(plain.code).to.equal("let a: number;\nlet b;");
    expect(new SourceMap(plain.map).findEntry(1, 4)).to.include({ originalLine: 1, originalColumn: 4 });
  });

  it("refuses what is no text, no file name or no option", () => {
    for (const given of [[Buffer.from(APP), "a.ts"], [APP], [APP, "car"], ["car.ts", APP]]) {
      expect(() => transformFile(...given))
        .to.throw("Pass the text of a file, and then its name")
        .with.property("code", "INVALID_ARGUMENT");
    }
    expect(() => transformFile(APP, "a.ts", { keepLines: 1 })).to.throw("keepLines cannot be 1");
    expect(() => transformFile(APP, "a.ts", { map: true })).to.throw(
      "are keepLines, compiler and importSources",
    );
  });
});
