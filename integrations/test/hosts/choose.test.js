import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { writeFiles } from "../../../spec/runner/project.js";
import { APP, bareProject, node } from "./samples.js";

// The two compilers indent differently, which tells which of them ran.
const MAIN = `import reactorDi from "reactor-di/vite";
const { code, options } = JSON.parse(process.argv[2]);
try {
  const output = reactorDi(options).transform.handler(code, "/app/car.ts");
  console.log(!output ? "untouched" : output.code.includes("\\n    get engine") ? "swc" : "babel");
} catch (error) {
  console.log(error.code, error.message);
}`;

describe("the choice of a compiler", () => {
  let folder;
  before(() => (folder = bareProject({ "main.mjs": MAIN })));
  afterEach(() => {
    for (const scope of ["@swc", "@babel"])
      rmSync(join(folder, "node_modules", scope), { recursive: true, force: true });
  });

  const choice = (options, code = APP) => node(folder, "main.mjs", JSON.stringify({ code, options })).output;

  function install(scope) {
    mkdirSync(join(folder, "node_modules", scope));
    symlinkSync(
      join(ROOT, "node_modules", scope, "core"),
      join(folder, "node_modules", scope, "core"),
      "junction",
    );
  }

  function fake(scope, version, code = `throw new Error("it was loaded");`) {
    writeFiles(join(folder, "node_modules", scope, "core"), {
      "package.json": JSON.stringify({ version }),
      "index.js": code,
    });
  }

  it("prefers SWC, unless the option says Babel", () => {
    install("@swc");
    install("@babel");
    expect([choice({}), choice({ compiler: "swc" }), choice({ compiler: "babel" })]).to.deep.equal([
      "swc",
      "swc",
      "babel",
    ]);
  });

  for (const [title, setUp, reason] of [
    ["missing", () => {}, "@swc/core is not installed"],
    ["too old", () => fake("@swc", "1.15.9"), "@swc/core 1.15.9 is not 1.16.20 or a later 1.x"],
    [
      "a few patches too old",
      () => fake("@swc", "1.16.18"),
      "@swc/core 1.16.18 is not 1.16.20 or a later 1.x",
    ],
    [
      "without its binary",
      () => fake("@swc", "1.16.20"),
      "@swc/core 1.16.20 cannot run the plugin (it was loaded)",
    ],
    [
      "of another plugin interface",
      () =>
        fake("@swc", "1.99.0", `exports.transformSync = () => { throw "failed to invoke plugin\\n..."; };`),
      "@swc/core 1.99.0 cannot run the plugin (failed to invoke plugin)",
    ],
  ]) {
    it(`takes Babel if SWC is ${title}, unless the option says SWC`, () => {
      setUp();
      install("@babel");
      expect(choice({})).to.equal("babel");
      expect(choice({ compiler: "swc" })).to.equal(
        `NO_COMPILER reactor-di cannot compile /app/car.ts: ${reason}. Run "npm install --save-dev @swc/core@1", or remove the option compiler: "swc".`,
      );
    });
  }

  it("says what to install if there is none", () => {
    fake("@babel", "7.25.0");
    expect(choice({})).to.equal(
      `NO_COMPILER reactor-di cannot compile /app/car.ts: @swc/core is not installed, and @babel/core 7.25.0 is not 7.26 or later, or 8. Run "npm install --save-dev @swc/core@1" or "npm install --save-dev @babel/core@7".`,
    );
  });

  it("is not made for a file without the import", () => {
    fake("@swc", "1.16.20", "process.exit(1);");
    for (const specifier of ["other", "reactor-di/runtime", "not-reactor-di"]) {
      expect(choice({}, APP.replace("reactor-di", specifier))).to.equal("untouched");
    }
  });

  it("names the packages that Babel lacks for reactor-di/register", () => {
    install("@babel");
    writeFiles(folder, { "car.cts": `${APP}\n{ using a = null; }` });
    expect(node(folder, "--import", "reactor-di/register", "car.cts").output).to.include(
      "npm install --save-dev @babel/plugin-transform-typescript@7 @babel/plugin-transform-explicit-resource-management@7 @babel/plugin-transform-modules-commonjs@7",
    );
  });
});
