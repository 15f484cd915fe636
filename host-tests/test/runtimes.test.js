import { expect } from "chai";
import { NODES } from "../runner/nodes.js";
import { GREETING, useProject } from "../runner/project.js";
import { itCompiles } from "../runner/tool.js";

const DENO = "--allow-all --cached-only --no-lock --preload";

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
          expect(await project().run(line)).to.include("2 passed | 0 failed");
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
    });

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
