import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { GREETING, useProject } from "../runner/project.js";
import { expectFixturesToPass, expectSuitesToPass } from "../runner/suites.js";
import { itCompiles } from "../runner/tool.js";

// The versions come from package.json and the docs, so a range cannot change without its test.

const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const page = readFileSync(join(ROOT, "docs/setup.md"), "utf8");
const documentedFor = (name) =>
  new RegExp(`^\\| ${name} \\| (.*?) \\|`, "m").exec(page)[1].match(/\d+\.\d+\.\d+/g);

const [BABEL_7, BABEL_8] = documentedFor("`@babel/core`");
const [SWC] = documentedFor("`@swc/core`");
const OLDEST_NODES = engines.node.match(/\d+\.\d+\.\d+/g);

const BABEL = { build: ["babel src --extensions .ts --out-dir dist --source-maps"] };
const RUN = "node --enable-source-maps dist/main.js";
const REGISTER = "node --import reactor-di/register src/main.ts";

/** Tells the transform behind the build tools to use one compiler, and checks it on TSX. */
function itServesTheBuildTools(project, compiler, node) {
  it("serves the plugins for build tools", async () => {
    const source = `import { cached } from "reactor-di"; class A { @cached get a() { return <T,>(b: T) => <p />; } }`;
    const script = `console.log(require("reactor-di/transform").transform(process.argv[1], "a.tsx", { compiler: "${compiler}" }).code)`;
    expect(await project().run(["node", "-e", script, source], { node }))
      .to.match(/<T,\s*>/)
      .and.not.include("@cached");
    const forced = ["package.json", "{", `{ "reactor-di": { "compiler": "${compiler}" },`];
    expect(await project().whileEdited(forced, () => project().run(REGISTER, { node }))).to.equal(GREETING);
  });
}

describe("the oldest versions that are supported", () => {
  const project = useProject("oldest");
  const versionOf = (version) => version.replace(/\.\d+$/, "");

  it("are the same in package.json and the docs", () => {
    expect(documentedFor("Node")).to.deep.equal(OLDEST_NODES);
  });

  describe(`Babel ${BABEL_7}`, () => {
    itCompiles(project, { ...BABEL, run: RUN, node: versionOf(OLDEST_NODES[0]) });
    itServesTheBuildTools(project, "babel");
    it("passes every fixture", () => expectFixturesToPass(project(), "Babel", BABEL_7));
  });

  describe(`Babel ${BABEL_8}`, () => {
    const eight = useProject("oldest-babel-8");
    itCompiles(eight, { ...BABEL, run: RUN, node: 24 });
    itServesTheBuildTools(eight, "babel", 24);
    it("passes every fixture", () => expectFixturesToPass(eight(), "Babel", BABEL_8));
  });

  describe(`SWC ${SWC}`, () => {
    const build = ["swc src --out-dir dist --strip-leading-paths --source-maps"];
    itCompiles(project, { build, run: RUN, node: versionOf(OLDEST_NODES[0]) });
    itServesTheBuildTools(project, "swc");
    it("passes every fixture", () => expectFixturesToPass(project(), "SWC", SWC));
  });

  // Other tests run on the latest Node 20, 22 and 24. On 22.15, reactor-di/register changes to Node's newer hooks.
  for (const version of [...OLDEST_NODES, "22.15.0", "26.15.1"]) {
    describe(`Node ${version}`, () => {
      const node = versionOf(version);

      it("imports and requires every entry point", async () => {
        expect(await project().run("node --version", { node })).to.equal(`v${version}`);
        expect(await project().run("node entries.cjs", { node })).to.include("reactor-di/threads");
      });

      it("runs the checker", async () => {
        const typo = ["src/greeter.ts", "_port: number", "_prot: number"];
        expect(
          await project().whileEdited(typo, () => project().fail("reactor-di check", { node })),
        ).to.include("error MISSING");
      });

      it("passes the tests of reactor-di/register, the lint rule and threads", () =>
        expectSuitesToPass(
          project(),
          [
            "integrations/test/hosts/register.test.js",
            "integrations/test/hosts/resolution.test.js",
            "cli/test/eslint/editor.test.js",
            "runtime/test/threads/index.test.js",
          ],
          node,
        ));
    });
  }

  it("are not needed to require the runtime and reactor-di/threads, even on Node 22.11", async () => {
    const script = `console.log(typeof require("reactor-di").create, typeof require("reactor-di/threads"))`;
    expect(await project().run(["node", "-e", script], { node: "22.11" })).to.equal("function object");
  });

  it("are named by the checker and the lint rule on Node 22.11, which is too old", async () => {
    for (const line of ["reactor-di check", ["node", "-e", `require("reactor-di/eslint")`]]) {
      expect(await project().fail(line, { node: "22.11" })).to.include(
        "Node 22.11.0 cannot. Use Node 20.19, or 22.12 or later",
      );
    }
  });
});
