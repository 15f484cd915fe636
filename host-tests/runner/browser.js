import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/browser.js";
import { PATIENCE_MS } from "./processes.js";

const HOST = "127.0.0.1";

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Starts a server from a line with `$HOST` and `$PORT` in it, opens its page in Chromium, and calls
 * `check({ page, url, server, shows })`. An error in the page fails the test.
 */
export async function visit(project, line, check) {
  const port = await freePort();
  const url = `http://${HOST}:${port}`;
  const server = project.start(line.replace("$HOST", HOST).replace("$PORT", port));
  const errors = [];
  let browser;
  try {
    // Vite and Next print their address once they listen.
    await server.prints(url);
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic", `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}`],
    });
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(url);
    const shows = (text) => page.getByText(text, { exact: true }).waitFor();
    await check({ page, url, server, shows });
    expect(errors, "errors in the page").to.deep.equal([]);
  } catch (error) {
    const details = `The page threw:\n${errors.join("\n")}\nThe server printed:\n${server.output()}`;
    throw new Error(`${error.message}\n${details}`, { cause: error });
  } finally {
    await browser?.close();
    await server.stop();
  }
}
