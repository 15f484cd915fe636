import { createRequire, SourceMap } from "node:module";
import { transformSync } from "@babel/core";
import { expect } from "chai";
import loader from "reactor-di/loader";
import { APP, COMPILER_NAMES } from "./samples.js";

function runLoader(run, options, ...input) {
  let result;
  const callback = (_error, ...output) => (result = output);
  run.call({ resourcePath: "/app/car.ts", getOptions: () => options, callback }, ...input);
  return result;
}

describe("reactor-di/loader", () => {
  it("hands on a file without the import, with its map and its tree", () => {
    const input = ["let a: number;", "not even JSON", { webpackAST: {} }];
    expect(runLoader(loader, {}, ...input)).to.have.ordered.members(input);
  });

  it("refuses an unknown option", () => {
    expect(() => runLoader(loader, { cache: true }, "")).to.throw(
      `reactor-di/loader: There is no option "cache"`,
    );
  });

  for (const compiler of COMPILER_NAMES) {
    it(`works when it is required, with ${compiler}`, () => {
      const required = createRequire(import.meta.url)("reactor-di/loader").default;
      expect(runLoader(required, { compiler }, APP)[0])
        .to.include("get engine()")
        .and.include("power: number");
    });

    it(`maps through the map of an earlier loader, with ${compiler}`, () => {
      const earlier = transformSync(`${"\n".repeat(20)}${APP}`, {
        filename: "/app/original.ts",
        sourceMaps: true,
        parserOpts: { plugins: ["typescript", "decorators"] },
      });
      for (const given of [earlier.map, JSON.stringify(earlier.map)]) {
        const [code, map] = runLoader(loader, { compiler }, earlier.code, given);
        const lines = code.split("\n");
        const line = lines.findIndex((text) => text.includes("power"));
        const entry = new SourceMap(map).findEntry(line, lines[line].indexOf("power"));
        expect(entry).to.include({ originalSource: "original.ts", originalLine: 23 });
      }
    });
  }
});
