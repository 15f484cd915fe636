import { once } from "node:events";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { findChromium } from "../../../scripts/browser.js";
import { ROOT } from "../../../scripts/shell.js";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject, readFiles } from "../../../spec/runner/project.js";

const HOST = "127.0.0.1";
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** The page and its worker, minified apart, so that no class has one name in both. */
function bundle(compiler) {
  const { folder } = buildProject(compiler, readFiles(join(ROOT, "runtime/test/threads/page")));
  const entryPoints = ["main.js", "worker.js"].map((name) => join(folder, name));
  const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, write: false, outdir: "out" });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
}

describe("a shared module in Chromium", () => {
  let browser;
  before(async function () {
    // The first run on a machine downloads the browser.
    this.timeout(0);
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic", `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}`],
    });
  });
  after(() => browser?.close());

  /** Serves the page with `headers`, and calls one of its functions. */
  async function visit(compiler, headers, name) {
    const scripts = bundle(compiler);
    const server = createServer(({ url }, response) => {
      response.writeHead(200, { ...headers, "Content-Type": scripts[url] ? "text/javascript" : "text/html" });
      response.end(scripts[url] ?? '<!doctype html><script src="main.js"></script>');
    }).listen(0, HOST);
    await once(server, "listening");
    const page = await browser.newPage();
    try {
      await page.goto(`http://${HOST}:${server.address().port}/`, { timeout: 0 });
      return await page.evaluate(`${name}()`);
    } finally {
      await page.close();
      server.close().closeAllConnections();
    }
  }

  for (const compiler of COMPILERS) {
    it(`is built once for the page and two Web Workers, through ${compiler.name}`, async () => {
      const { blocked, ...seen } = await visit(compiler, ISOLATION, "together");
      expect(blocked).to.match(/^WOULD_BLOCK: .*App\.dictionary.*resolveAsync/);
      const text = "run 1: 1, 144";
      expect(seen).to.deep.equal({
        answers: [text, text, `first saw ${text}`, `second saw ${text}`],
        runs: 1,
        summaries: 1,
      });
    });

    it(`outlives a Web Worker that is terminated while it builds, through ${compiler.name}`, async () => {
      expect(await visit(compiler, ISOLATION, "afterTermination")).to.deep.equal([
        "second saw run 2: 1, 144",
        "run 2: 1, 144",
      ]);
    });

    it(`names the headers on a page that is not isolated, through ${compiler.name}`, async () => {
      const failure = await visit(compiler, {}, "withoutIsolation");
      expect(failure).to.match(/^NO_SHARED_MEMORY/);
      for (const [header, value] of Object.entries(ISOLATION))
        expect(failure).to.include(`${header}: ${value}`);
    });
  }
});
