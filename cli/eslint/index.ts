import type { Plugin } from "./plugin.js";
import { wiring, wiringWarnings } from "./rules.js";

/**
 * The plugin for ESLint and oxlint, which shows the findings of `reactor-di check` as you type.
 *
 * @example
 * ```js
 * // eslint.config.js
 * import di from "reactor-di/eslint";
 *
 * export default [di.configs.recommended];
 * ```
 * @throws Nothing for a missing TypeScript or a broken tsconfig.json: the rule reports those as lint errors.
 */
const plugin = {
  meta: { name: "reactor-di" },
  rules: { wiring, "wiring-warnings": wiringWarnings },
} as Plugin;

plugin.configs = {
  recommended: {
    name: "reactor-di/recommended",
    files: ["**/*.{ts,tsx,mts,cts}"],
    plugins: { "reactor-di": plugin },
    // A rule has one severity, so the warnings get a rule of their own.
    rules: { "reactor-di/wiring": ["error", { warnings: false }], "reactor-di/wiring-warnings": "warn" },
  },
};

export default plugin;
