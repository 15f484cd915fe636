import { expect } from "chai";
import { visit } from "../runner/browser.js";
import { itChangesNothingElse } from "../runner/comparison.js";
import { DIAGNOSTIC, GREETING, MISTAKE, useProject } from "../runner/project.js";

const LISTEN = "--host $HOST --port $PORT --strictPort";

const CONFIGS = {
  "reactor-di/vite": "vite.config.ts",
  "unplugin-swc and .swcrc": "unplugin-swc.config.ts",
  "@vitejs/plugin-react-swc": "react-swc.config.ts",
};

async function expectWorkingPage({ page, shows }) {
  await shows(`Page: ${GREETING}`);
  await shows(`Worker: ${GREETING}`);
  await page.getByRole("button").click();
  await shows("Clicks: 1");
}

describe("Vite with React", () => {
  const project = useProject("vite");

  it("type-checks, with its configurations", async () => {
    expect(await project().run("tsc")).to.equal("");
  });

  for (const [name, config] of Object.entries(CONFIGS)) {
    describe(`through ${name}`, () => {
      it("builds for production", async () => {
        await project().run(`vite build --config ${config}`);
        await visit(project(), `vite preview --config ${config} ${LISTEN}`, expectWorkingPage);
        if (name === "reactor-di/vite") expect(project().has(".swc")).to.equal(false);
      });

      it("serves, and follows an edit to an injected component", async () => {
        await visit(project(), `vite --force --config ${config} ${LISTEN}`, async (tab) => {
          await expectWorkingPage(tab);
          await project().whileEdited(["src/greeter.ts", "Hello from", "Edited at"], () =>
            tab.shows(`Page: ${GREETING.replace("Hello from", "Edited at")}`),
          );
        });
      });
    });
  }

  describe("the build with reactor-di/vite", () => {
    itChangesNothingElse(project, {
      build: "vite build --sourcemap",
      without: ["vite.config.ts", "reactorDi(),", ""],
      files: { "index.tsx": `import "./main.js";` },
      isBrowser: true,
    });
  });

  it("compiles a script inside the page, to build and to serve", async () => {
    const expectInline = ({ shows }) => shows("Inline: 1 and 1");
    await project().whileEdited(["index.html", /^[^]*/, project().read("inline.html")], async () => {
      await project().run("vite build");
      await visit(project(), `vite preview ${LISTEN}`, expectInline);
      await visit(project(), `vite --force ${LISTEN}`, async (tab) => {
        await expectInline(tab);
        expect(tab.server.output()).to.not.match(/new dependencies|Failed to run dependency scan|reloading/);
      });
    });
  });

  describe("the dev server with reactor-di/vite", () => {
    const serve = (check) => visit(project(), `vite --force ${LISTEN}`, check);

    it("finds every dependency at the start, and keeps state across an edit to a React component", async () => {
      await serve(async (tab) => {
        await expectWorkingPage(tab);
        await project().whileEdited(["src/page.tsx", "Clicks:", "Presses:"], () => tab.shows("Presses: 1"));
        expect(tab.server.output()).to.not.match(/new dependencies|dependenc\w+ optimized|reloading/);
      });
    });

    it("shows a mistake in its overlay, and recovers", async () => {
      await serve(async (tab) => {
        await expectWorkingPage(tab);
        const overlay = tab.page.locator("vite-error-overlay").getByText(DIAGNOSTIC).first();
        await project().whileEdited(MISTAKE, () => overlay.waitFor());
        await overlay.waitFor({ state: "detached" });
        await tab.shows(`Page: ${GREETING}`);
      });
    });
  });

  for (const node of [22, 24]) {
    it(`passes with Vitest 5 on Node ${node}`, async () => {
      project().add("app.test.ts", "test");
      await project().run("vitest run --fsModuleCache=false --reporter json --outputFile report.json", {
        node,
      });
      expect(JSON.parse(project().read("report.json"))).to.include({ success: true, numPassedTests: 3 });
    });
  }
});
