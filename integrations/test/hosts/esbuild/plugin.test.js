import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { transformSync } from "@babel/core";
import { expect } from "chai";
import { build } from "esbuild";
import reactorDi from "reactor-di/esbuild";
import { transform } from "reactor-di/transform";
import { scratchFolder, writeFiles } from "../../../../spec/runner/project.js";
import { APP, COMPILER_NAMES } from "../samples.js";

const SERVER = `${APP}console.log("secret", Car);`;

/** Gives a function that bundles `main.ts` among these files. */
function project(files) {
  const absWorkingDir = scratchFolder();
  writeFiles(absWorkingDir, { "package.json": "{}", ...files });
  const common = { entryPoints: ["main.ts"], bundle: true, outdir: "dist", sourcemap: true, write: false };
  return (plugins, settings) => build({ ...common, absWorkingDir, logLevel: "silent", plugins, ...settings });
}

const textsOf = ({ outputFiles }) => outputFiles.map(({ text }) => text);

const failureOf = (building) =>
  building.then(
    () => expect.fail("The build passed."),
    ({ errors }) => errors.map(({ text }) => text).join("\n"),
  );

describe("reactor-di/esbuild, with a browser field", () => {
  const keys = ["./server.ts", "server.ts", "./server.js", "./server", "./x/../server.ts"];
  for (const key of keys) {
    it(`leaves out what esbuild leaves out for the key ${key}`, async () => {
      for (const specifier of ["./server.ts", "./server.js", "./server", "@/server", "./sub/client.ts"]) {
        const bundle = project({
          "package.json": JSON.stringify({ browser: { [key]: false } }),
          "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
          "sub/package.json": "{}",
          "sub/client.ts": `import "../server.ts";`,
          "server.ts": SERVER,
          "main.ts": `import "${specifier}";`,
        });
        const [bare, ours] = [textsOf(await bundle([])), textsOf(await bundle([reactorDi()]))];
        if (bare.join().includes("secret")) expect(ours[1], specifier).to.include("get engine()");
        else expect(ours, specifier).to.deep.equal(bare);
      }
    });
  }

  it("leaves out a package that the importer's field names", async () => {
    const bundle = project({
      "client/package.json": JSON.stringify({ browser: { server: false } }),
      "client/index.ts": `import "server";`,
      "node_modules/server/package.json": JSON.stringify({ main: "index.ts" }),
      "node_modules/server/index.ts": SERVER,
      "main.ts": `import "./client";`,
    });
    const ours = textsOf(await bundle([reactorDi()]));
    expect(ours).to.deep.equal(textsOf(await bundle([])));
    expect(ours.join()).to.not.include("secret");
  });

  it("leaves out the main file of a package that lists it", async () => {
    const bundle = project({
      "node_modules/server/package.json": JSON.stringify({ main: "./a.ts", browser: { "./a.ts": false } }),
      "node_modules/server/a.ts": SERVER,
      "main.ts": `import "server";`,
    });
    const ours = textsOf(await bundle([reactorDi()]));
    expect(ours).to.deep.equal(textsOf(await bundle([])));
    expect(ours.join()).to.not.include("secret");
  });

  it("trusts the field if the build needs other plugins, and fails if esbuild does not", async () => {
    const made = {
      name: "made",
      setup: ({ onResolve }) => onResolve({ filter: /^made$/ }, () => ({ external: true })),
    };
    const importing = (specifier) =>
      project({
        "package.json": JSON.stringify({ browser: { "./server.ts": false } }),
        "server.ts": SERVER,
        "main.ts": `import "made"; import "${specifier}";`,
      })([reactorDi(), made]);
    expect(textsOf(await importing("./server.ts")).join()).to.not.include("secret");
    expect(await failureOf(importing("./server.js"))).to.include("but esbuild has bundled it");
  });

  it("compiles the file for any other platform", async () => {
    const bundle = project({
      "package.json": JSON.stringify({ browser: { "./server.ts": false } }),
      "server.ts": SERVER,
      "main.ts": `import "./server.ts";`,
    });
    for (const platform of ["node", "neutral"])
      expect(textsOf(await bundle([reactorDi()], { platform }))[1]).to.include("get engine()");
  });

  it("fails the build if it has compiled a file that is to be left out", async () => {
    // The plugin never sees the importer, and so does not read the field of its package.
    const client = {
      name: "client",
      setup: ({ onLoad }) => onLoad({ filter: /\.page$/ }, () => ({ contents: `import "server";` })),
    };
    const bundle = project({
      "client/package.json": JSON.stringify({ browser: { server: false } }),
      "client/index.page": "",
      "node_modules/server/index.ts": SERVER,
      "main.ts": `import "./client/index.page";`,
    });
    expect(await failureOf(bundle([reactorDi(), client]))).to.include(`which a "browser" field leaves out`);
  });
});

describe("reactor-di/esbuild, beside other plugins", () => {
  const loadingWith = (change) => ({
    name: "other",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        contents: change(readFileSync(path, "utf8"), path),
        loader: "ts",
      })),
  });

  for (const settings of [{}, { external: ["reactor-di"] }, { bundle: false }]) {
    it(`fails if an earlier one leaves our decorators, with ${JSON.stringify(settings)}`, async () => {
      const bundle = project({ "main.ts": APP });
      const plain = loadingWith((code) => code);
      expect(await failureOf(bundle([plain, reactorDi()], settings))).to.match(
        /NOT_COMPILED: .*main\.ts .* Put reactorDi\(\) before/,
      );
      const compiling = loadingWith((code, path) => transform(code, path).code);
      for (const plugins of [
        [reactorDi(), plain],
        [compiling, reactorDi()],
      ])
        expect(textsOf(await bundle(plugins, settings))[1]).to.include("get engine()");
    });
  }

  it("leaves a file that is not on the disk to a later one", async () => {
    const virtual = {
      name: "virtual",
      setup({ onResolve, onLoad }) {
        onResolve({ filter: /^made$/ }, ({ resolveDir }) => ({ path: `${resolveDir}/made.ts` }));
        onLoad({ filter: /made\.ts$/ }, () => ({ contents: `console.log("made");` }));
      },
    };
    const bundle = project({ "main.ts": `import "made";` });
    expect(textsOf(await bundle([reactorDi(), virtual]))).to.deep.equal(textsOf(await bundle([virtual])));
  });

  it("gives a metafile only to those who ask", async () => {
    const bundle = project({ "main.ts": APP });
    expect((await bundle([reactorDi()])).metafile).to.equal(undefined);
    expect((await bundle([reactorDi()], { metafile: true })).metafile.inputs).to.have.property("main.ts");
  });
});

for (const compiler of COMPILER_NAMES) {
  describe(`reactor-di/esbuild, with ${compiler} and a generated file`, () => {
    for (const sourceMaps of [true, "inline"]) {
      it(`maps through the file's own ${sourceMaps === true ? "linked" : sourceMaps} map`, async () => {
        const { code, map } = transformSync(`${"\n".repeat(20)}${SERVER}`, {
          sourceFileName: "../source/original.ts",
          sourceMaps,
          parserOpts: { plugins: ["typescript", "decorators"] },
        });
        const bundle = project({
          "built/car.ts": map ? `${code}\n//# sourceMappingURL=car.ts.map` : code,
          "built/car.ts.map": JSON.stringify(map),
          "main.ts": `import "./built/car.ts";`,
        });
        const [outputMap, output] = textsOf(await bundle([reactorDi({ compiler })]));
        const lines = output.split("\n");
        const line = lines.findIndex((text) => text.includes("secret"));
        const entry = new SourceMap(JSON.parse(outputMap)).findEntry(line, lines[line].indexOf("secret"));
        expect(entry).to.include({ originalSource: "../source/original.ts", originalLine: 30 });
      });
    }
  });
}
