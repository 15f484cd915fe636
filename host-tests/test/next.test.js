import { cpSync, renameSync, rmSync } from "node:fs";
import { expect } from "chai";
import { writeFiles } from "../../spec/runner/project.js";
import { visit } from "../runner/browser.js";
import { itChangesNothingElse } from "../runner/comparison.js";
import { GREETING, useProject } from "../runner/project.js";

const LISTEN = "--hostname $HOST --port $PORT";

const WITHOUT = ["next.config.ts", "withReactorDi(nextConfig)", "nextConfig"];

const textAt = async (url) => (await fetch(url)).text();

async function expectWorkingApp({ page, url, shows }) {
  await shows(`Server: ${GREETING}`);
  await shows(`Client: ${GREETING}`);
  await page.getByRole("button", { name: "Clicks" }).click();
  await shows("Clicks: 1");
  expect(await textAt(`${url}/api`)).to.equal(`GET: ${GREETING}`);
}

async function expectScopePerRequest(url) {
  const post = async (kind) => (await fetch(`${url}/scoped/${kind}`, { method: "POST" })).json();
  async function startStream(user) {
    const { body } = await fetch(`${url}/scoped/streamed?user=${user}`);
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).to.equal(`${user} is open;`);
    return reader;
  }

  const plain = await fetch(`${url}/scoped/plain?user=a`);
  expect([await plain.text(), plain.headers.get("set-cookie")]).to.deep.equal([
    "a is open;",
    "user=a; Path=/",
  ]);
  expect(await post("drain")).to.deep.equal(["a"]);

  const reader = await startStream("b");
  expect(await post("resume")).to.deep.equal(["a"]);
  expect([(await reader.read()).value, (await reader.read()).done]).to.deep.equal(["b is open;", true]);
  expect(await post("drain")).to.deep.equal(["a", "b"]);

  await (await startStream("c")).cancel();
  expect(await post("drain")).to.deep.equal(["a", "b", "c"]);
}

describe("Next", () => {
  const project = useProject("next");

  before("import without extensions, as Next projects do", () => {
    for (const name of ["src/app.ts", "src/main.ts"]) {
      project().write(name, project().read(name).replaceAll(`.js"`, `"`));
    }
  });
  beforeEach(() => rmSync(project().path(".next"), { recursive: true, force: true }));

  for (const bundler of ["turbopack", "webpack"]) {
    it(`builds with ${bundler}`, async () => {
      expect((await project().run(`next build --${bundler}`)).toLowerCase()).to.include(`(${bundler})`);
      await visit(project(), `next start ${LISTEN}`, async (tab) => {
        await expectWorkingApp(tab);
        await expectScopePerRequest(tab.url);
      });
      expect(project().has(".swc")).to.equal(false);
    });

    it(`serves with next dev and ${bundler}, and follows an edit`, async () => {
      await visit(project(), `next dev --${bundler} ${LISTEN}`, async (tab) => {
        await expectWorkingApp(tab);
        await project().whileEdited(["src/greeter.ts", "Hello from", "Edited at"], async () => {
          const edited = GREETING.replace("Hello from", "Edited at");
          await tab.shows(`Server: ${edited}`);
          await tab.shows(`Client: ${edited}`);
        });
      });
    });
  }

  it("stops where Next does, at a webpack function that Turbopack would ignore", async () => {
    await project().whileEdited(["next.config.ts", "= {}", "= { webpack: (config) => config }"], async () => {
      expect(await project().fail("next build")).to.include("would ignore your `webpack` function");
      expect(await project().whileEdited(WITHOUT, () => project().fail("next build"))).to.include(
        "This build is using Turbopack, with a `webpack` config",
      );
    });
  });

  describe("with the awkward project as its only page", () => {
    // webpack's numeric module ids are hashes that cover a file's loaders, so any loader changes them.
    const config = `= {
      productionBrowserSourceMaps: true,
      typescript: { ignoreBuildErrors: true },
      webpack: (given) => ({ ...given, optimization: { ...given.optimization, moduleIds: "named" } }),
    }`;
    let original;
    before(() => {
      original = project().read("next.config.ts");
      project().write("next.config.ts", original.replace("= {}", config));
      renameSync(project().path("app"), project().path("node_modules/.saved-app"));
      writeFiles(project().path("app"), {
        "layout.tsx": project().read("node_modules/.saved-app/layout.tsx"),
        "page.tsx": `"use client";\nimport "../src/main";\nexport default function Page() { return null; }`,
      });
    });
    after(() => {
      project().write("next.config.ts", original);
      rmSync(project().path("app"), { recursive: true });
      renameSync(project().path("node_modules/.saved-app"), project().path("app"));
    });

    for (const bundler of ["turbopack", "webpack"]) {
      describe(bundler, () => {
        itChangesNothingElse(project, {
          build: `next build --${bundler} --experimental-build-mode compile`,
          without: WITHOUT,
          variants: ["plain", "syntaxError"],
          adapt: (text) => text.replaceAll(/(["']\.\/(?!library)[\w/]+)\.js\b/g, "$1"),
          // The rest of the output holds keys and ids that are random.
          outDir: ".next",
          select: (files) =>
            Object.fromEntries(Object.entries(files).filter(([name]) => name.startsWith("static/chunks/"))),
        });
      });
    }
  });

  describe("with a configuration function, rules of its own, Babel and importSources", () => {
    before(() => {
      rmSync(project().path("next.config.ts"));
      cpSync(project().path("custom/next.config.mjs"), project().path("next.config.mjs"));
      cpSync(project().path("custom/route.ts"), project().path("app/custom/route.ts"));
    });

    for (const bundler of ["turbopack", "webpack"]) {
      it(`builds with ${bundler}`, async () => {
        await project().run(`next build --${bundler}`);
        await visit(project(), `next start ${LISTEN}`, async (tab) => {
          await expectWorkingApp(tab);
          expect(await textAt(`${tab.url}/custom`)).to.equal(
            "phase-production-build, stamped after the plugin",
          );
        });
      });
    }
  });
});
