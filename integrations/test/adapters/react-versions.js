import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Window } from "happy-dom";
import { ROOT } from "../../../scripts/shell.js";
import { scratchFolder } from "../../../spec/runner/project.js";
import { someTurns } from "./gate.js";

/** The suffix of each version's packages. */
export const REACTS = {
  "React 18.0.0": "-18",
  "React 18.3.1": "-18.3",
  "React 19.0.0": "-19.0",
  "the newest React": "",
};

// Once bundled, `act` waits on channels that it never closes, which would keep the process alive.
const CHANNEL = `class MessageChannel {
  port1 = {};
  port2 = { postMessage: () => setImmediate(this.port1.onmessage) };
}`;

/** Timers that count turns of the event loop, so that they run in the same order however busy the machine is. */
const TIMERS = {
  setTimeout(task) {
    const timer = { isCleared: false };
    void someTurns(8).then(() => timer.isCleared || task());
    return timer;
  },
  clearTimeout: (timer) => void (timer.isCleared = true),
};

/** One version of React with the adapter, bundled so that each finds the other and no other version. */
export function loadReact(suffix, { isBrowser = false } = {}) {
  const outfile = join(scratchFolder(), "react.cjs");
  const contents = `
    export { default as React } from "react";
    export { act } from "${suffix === "-18" ? "react-dom/test-utils" : "react"}";
    export { createRoot, hydrateRoot } from "react-dom/client";
    export { renderToString } from "react-dom/server";
    export { ModuleProvider, useModule } from "reactor-di/react";`;
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    alias: suffix ? { react: `react${suffix}`, "react-dom": `react-dom${suffix}` } : {},
    define: isBrowser ? { "globalThis.process": "undefined" } : {},
    banner: { js: CHANNEL },
    bundle: true,
    platform: "node",
    outfile,
  });
  // React keeps the timer functions that it finds, and with them leaves each fallback up for 300 ms or more.
  const { setTimeout, clearTimeout } = globalThis;
  Object.assign(globalThis, TIMERS);
  try {
    return createRequire(import.meta.url)(outfile);
  } finally {
    Object.assign(globalThis, { setTimeout, clearTimeout });
  }
}

/** The adapter alone, bundled with the package `react` in React's place. */
export function loadAdapterWith(react) {
  const outfile = join(scratchFolder(), "adapter.cjs");
  const stdin = { contents: `export * from "reactor-di/react";`, resolveDir: ROOT };
  buildSync({ stdin, alias: { react }, bundle: true, platform: "node", outfile });
  return createRequire(import.meta.url)(outfile);
}

/** For a `describe`: gives its tests the globals of a browser. */
export function useBrowser(globals = {}) {
  let added;
  before(() => {
    const window = new Window();
    const browser = { window, document: window.document, navigator: window.navigator, ...globals };
    added = Object.entries(browser).filter(([name]) => !(name in globalThis));
    Object.assign(globalThis, Object.fromEntries(added));
  });
  after(async () => {
    await globalThis.window.happyDOM.close();
    for (const [name] of added) delete globalThis[name];
  });
}
