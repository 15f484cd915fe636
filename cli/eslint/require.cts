import { nodeTooOld } from "../node-version.cjs";
import type { Plugin } from "./plugin.js" with { "resolution-mode": "import" };

export declare const meta: Plugin["meta"];
export declare const rules: Plugin["rules"];
export declare const configs: Plugin["configs"];

try {
  // `require` and `import` must give the same object, because ESLint refuses two plugins of one name.
  module.exports = (require("./index.js") as { default: Plugin }).default;
} catch (cause) {
  if ((cause as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ESM") throw cause;
  throw new Error(nodeTooOld("reactor-di/eslint"), { cause });
}
