import { SourceMap } from "node:module";
import { expect } from "chai";
import { visit } from "../runner/browser.js";
import { useProject } from "../runner/project.js";

const LISTEN = "--host $HOST --port $PORT --strictPort";

const FILES = { Vue: "src/Page.vue", Svelte: "src/Page.svelte" };

async function expectWorking({ page, shows }, name) {
  await shows(`${name} at localhost`);
  await page.getByText(`${name} clicks: 0`).click();
  await shows(`${name} clicks: 1`);
}

/** Makes a component throw, and follows the source map from the top of the stack, as the browser's tools do. */
async function thrownAt({ page }, name) {
  const stack = await page.evaluate(`try { break${name}() } catch (error) { error.stack }`);
  const [, url, line, column] = /(http:.*):(\d+):(\d+)/.exec(stack);
  const code = await (await fetch(url)).text();
  const [, mapUrl] = [...code.matchAll(/^\/\/# sourceMappingURL=(.*)/gm)].at(-1);
  const map = new SourceMap(await (await fetch(new URL(mapUrl, url))).json());
  const { originalSource, originalLine } = map.findEntry(line - 1, column - 1);
  return `${originalSource}:${originalLine + 1}`;
}

describe("Vite with classes inside Vue and Svelte files", () => {
  const project = useProject("components");

  async function expectBoth(tab) {
    for (const [name, file] of Object.entries(FILES)) {
      await expectWorking(tab, name);
      const line = project().read(file).split("sold out")[0].split("\n").length;
      expect(await thrownAt(tab, name)).to.match(new RegExp(`${file.replace("src/", "")}:${line}$`));
    }
  }

  it("builds for production, and maps a stack trace to the user's line", async () => {
    await project().run("vite build --sourcemap");
    await visit(project(), `vite preview ${LISTEN}`, expectBoth);
  });

  it("serves, maps a stack trace, and follows edits without reloading the page", async () => {
    await visit(project(), `vite --force ${LISTEN}`, async (tab) => {
      await expectBoth(tab);
      expect(tab.server.output()).to.not.match(/new dependencies|dependenc\w+ optimized|reloading/);
      await tab.page.evaluate("globalThis.isFirstLoad = true");
      await project().whileEdited([FILES.Vue, "Vue clicks", "Vue presses"], () =>
        tab.shows("Vue presses: 1"),
      );
      await tab.shows("Vue clicks: 1");
      for (const [name, file] of Object.entries(FILES)) {
        await project().whileEdited([file, `${name} at`, `${name} near`], () =>
          tab.shows(`${name} near localhost`),
        );
        await tab.shows(`${name} at localhost`);
      }
      expect(await tab.page.evaluate("globalThis.isFirstLoad")).to.equal(true);
    });
  });

  for (const [name, file] of Object.entries(FILES)) {
    it(`fails the build at a mistake in ${name}, with its place in the file`, async () => {
      const mistake = [file, `@lawOfDemeter("_config")`, "@lawOfDemeter(String())"];
      const output = await project().whileEdited(mistake, () => project().fail("vite build"));
      expect(output)
        .to.include(`INVALID_ARGUMENTS at 5:${name === "Vue" ? 15 : 17}`)
        .and.include(file);
      expect(output).to.not.include(`${file}.ts`);
    });
  }

  it("passes svelte-check, and still builds, with the transform as a preprocessor", async () => {
    const check = "svelte-check --diagnostic-sources svelte";
    expect(await project().fail(check)).to.include("typescript_invalid_feature");
    project().write("svelte.config.js", project().read("check.svelte.config.js"));
    expect(await project().run(check)).to.include("0 errors");
    await project().run("vite build --sourcemap");
    await visit(project(), `vite preview ${LISTEN}`, expectBoth);
  });
});
