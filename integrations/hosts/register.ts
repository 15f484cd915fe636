import nodeModule from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { hookExtensions, hookResolution } from "./node/commonjs.js";
import * as hooks from "./node/hooks.js";
import { optionsOf } from "./node/manifests.js";
import { type Plugin, pluginFor } from "./on-load.js";
import { PACKAGE_ROOT } from "./packages.cjs";

// The preload for Node, Deno and Bun: `node --import reactor-di/register main.ts`

const { Bun } = globalThis as { Bun?: { plugin(plugin: Plugin): unknown } };
const { registerHooks } = nodeModule as { registerHooks?: (given: typeof hooks) => unknown };

if (Bun) {
  // Bun finds and runs TypeScript by itself, and ignores Node's hooks.
  Bun.plugin(pluginFor(optionsOf));
} else {
  process.setSourceMapsEnabled(true);
  hookResolution();
  if (registerHooks) {
    registerHooks(hooks);
  } else {
    // Before Node 22.15, hooks run on a thread of their own and do not see `require`.
    nodeModule.register(pathToFileURL(join(PACKAGE_ROOT, "dist/esm/integrations/hosts/node/hooks.js")));
    hookExtensions();
  }
}
