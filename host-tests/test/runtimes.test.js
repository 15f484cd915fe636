import { expect } from "chai";
import { itChangesNothingElse } from "../runner/comparison.js";
import { NODES } from "../runner/nodes.js";
import { GREETING, useProject } from "../runner/project.js";
import { itCompiles, itFollowsEdits } from "../runner/tool.js";

const DENO = "--allow-read --allow-env --allow-ffi --cached-only --no-lock --preload";

const WATCHERS = {
  "bun --watch": "bun --no-install --watch",
  "bun --hot": "bun --no-install --hot",
  "deno --watch": `deno run --watch=src ${DENO} ./register.js`,
  "tsx watch": "tsx watch --include src --import reactor-di/register",
};

describe("runtimes", () => {
  const project = useProject("runtimes");

  for (const compiler of ["swc", "babel"]) {
    describe(`with ${compiler}`, () => {
      before(() => {
        const manifest = JSON.parse(project().read("package.json"));
        project().write("package.json", JSON.stringify({ ...manifest, "reactor-di": { compiler } }));
      });

      describe("Bun", () => {
        itCompiles(project, { run: "bun --no-install src/main.ts" });

        it("runs tests", async () => {
          const { status, output } = await project().start("bun test ./test/bun.test.ts").ended;
          expect([status, output.match(/\d+ pass/)?.[0]], output).to.deep.equal([0, "1 pass"]);
        });
      });

      describe("Deno", () => {
        itCompiles(project, { run: `deno run ${DENO} ./register.js src/main.ts` });

        it("runs tests", async () => {
          const line = `deno test --sloppy-imports --no-check ${DENO} ./register.js test/deno.test.ts`;
          expect(await project().run(line)).to.include("1 passed | 0 failed");
        });
      });
    });
  }

  describe("with the default compiler", () => {
    before(() => {
      const { "reactor-di": _, ...manifest } = JSON.parse(project().read("package.json"));
      project().write("package.json", JSON.stringify(manifest));
    });

    describe("Bun.build", () => {
      itCompiles(project, { build: ["bun bun-build.js"], run: "node --enable-source-maps dist/main.js" });
      itChangesNothingElse(project, {
        // The preload of bunfig.toml is not needed to build.
        build: "bun --config=/dev/null bun-build.js",
        without: ["bun-build.js", "reactorDi()", ""],
        isBrowser: true,
      });
    });

    for (const [name, build, without] of [
      ["Bun", "bun --no-install src/main.ts", ["bunfig.toml", `"reactor-di/register"`, ""]],
      [
        "Deno",
        `deno run --sloppy-imports ${DENO} ./register.js src/main.ts`,
        ["register.js", `import "reactor-di/register";`, ""],
      ],
    ]) {
      describe(`${name}, as it runs`, () =>
        itChangesNothingElse(project, { build, without, isRunner: true }));
    }

    describe("tsx, as it runs", () => {
      itChangesNothingElse(project, {
        build: "tsx --import reactor-di/register src/main.ts",
        without: "tsx src/main.ts",
        // The preload compiles all TypeScript for Node, so its errors are SWC's and not tsx's.
        variants: ["plain", "commonJs", "foreign"],
        isRunner: true,
        node: 24,
      });
    });

    for (const line of ["bun --no-install", `deno run ${DENO} ./register.js`]) {
      describe(line.split(" ")[0], () => {
        it("loads packages and CommonJS", async () => {
          expect((await project().run(`${line} src/server.ts`)).split("\n")).to.have.members([
            "runtimes-project",
            "function",
          ]);
        });

        it("compiles in a worker that imports the entry", async () => {
          expect(await project().run(`${line} src/pool.ts`)).to.equal(GREETING);
        });
      });
    }

    for (const [name, line] of Object.entries(WATCHERS)) {
      describe(name, () => itFollowsEdits(project, `${line} src/main.ts`));
    }

    it("Deno follows the import map and the JSX settings of deno.json", async () => {
      const line = `deno run ${DENO} ./register.js src/page.tsx`;
      expect(await project().run(line)).to.equal(`p: ${GREETING}`);
    });

    for (const node of NODES) {
      describe(`tsx on Node ${node}`, () => {
        itCompiles(project, { run: "tsx --import reactor-di/register src/main.ts", node });
      });
    }
  });
});
