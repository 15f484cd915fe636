import type { Plugin } from "./plugin.js" with { "resolution-mode": "import" };

export declare const meta: Plugin["meta"];
export declare const rules: Plugin["rules"];
export declare const configs: Plugin["configs"];

// The very same object: ESLint refuses two plugins of one name.
module.exports = (require("./index.js") as { default: Plugin }).default;
