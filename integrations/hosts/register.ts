import nodeModule from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { hookRequire } from "./node/commonjs.js";
import * as hooks from "./node/hooks.js";
import { PACKAGE_ROOT } from "./packages.cjs";

// `node --import reactor-di/register main.ts`

const { registerHooks } = nodeModule as { registerHooks?: (given: typeof hooks) => unknown };

process.setSourceMapsEnabled(true);
if (registerHooks) {
  registerHooks(hooks);
} else {
  // Before Node 22.15, hooks run on a thread of their own and do not see `require`.
  nodeModule.register(pathToFileURL(join(PACKAGE_ROOT, "dist/esm/integrations/hosts/node/hooks.js")));
  hookRequire();
}
