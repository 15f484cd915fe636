import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { isTypeScript } from "../files.js";
import { load as compile } from "./hooks.js";
import { formatOf } from "./project.js";

// The hooks for a Node that has no `registerHooks`.

export { resolve } from "./hooks.js";

/** CommonJS that comes with its source gets a lesser `require`. With none it goes to the real one. */
export const load: LoadHook = (url, context, next) => {
  const filename = url.startsWith("file:") ? fileURLToPath(url) : "";
  return isTypeScript(filename) && formatOf(filename) === "commonjs"
    ? { format: "commonjs", shortCircuit: true }
    : compile(url, context, next);
};
