import nodeModule from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ReactorDiError } from "../../runtime/error.js";
import type { Build, Plugin } from "./esbuild/api.js";
import { setUpBun } from "./esbuild/bun.js";
import { hookExtensions, hookResolution } from "./node/commonjs.js";
import { hookDeno, type RegisterHooks } from "./node/deno.js";
import { IS_DENO } from "./node/engine.js";
import { load, resolve } from "./node/hooks.js";
import { optionsOf } from "./node/manifests.js";
import { PACKAGE_ROOT } from "./packages.cjs";

// The preload for Node, Deno and Bun: `node --import reactor-di/register main.ts`

const { Bun } = globalThis as { Bun?: { plugin(plugin: Plugin): unknown } };
const { registerHooks } = nodeModule as { registerHooks?: RegisterHooks };

if (Bun) {
  // Bun finds and runs TypeScript by itself, and ignores Node's hooks.
  Bun.plugin({ name: "reactor-di", setup: (build: Build) => setUpBun(build, optionsOf, watchInBun) });
} else if (IS_DENO && !registerHooks) {
  throw new ReactorDiError(
    "NO_COMPILER",
    `reactor-di/register cannot compile in this Deno, which lacks module.registerHooks. Run "deno upgrade".`,
  );
} else {
  process.setSourceMapsEnabled(true);
  hookResolution();
  if (!registerHooks) {
    // Before Node 22.15, hooks run on a separate thread and are not called for `require`.
    nodeModule.register(pathToFileURL(join(PACKAGE_ROOT, "dist/esm/integrations/hosts/node/hooks.js")));
    hookExtensions();
  } else if (IS_DENO) hookDeno(registerHooks);
  else registerHooks({ resolve, load });
}

/** `--watch` and `--hot` miss a file that a plugin loads, but see it once it is also loaded as an asset. */
function watchInBun(path: string): void {
  const requireAs = nodeModule.createRequire(path) as (id: string, attributes: { type: "file" }) => unknown;
  requireAs(`${path}?watched`, { type: "file" });
}
