import nodeModule from "node:module";
import { isSource } from "../files.js";
import { load, resolve } from "./hooks.js";
import { formatOf } from "./manifests.js";

export type RegisterHooks = (hooks: object) => { deregister(): void };

/**
 * While any load hook exists, Deno's `require` runs JSON and native addons as JavaScript, and cannot load an
 * ES module that has imports. So `require` gets the hook only for the user's own CommonJS.
 */
export function hookDeno(registerHooks: RegisterHooks): void {
  let registration: ReturnType<RegisterHooks> | undefined;
  const setHooked = (isHooked: boolean): void => {
    if (!isHooked) registration?.deregister();
    registration = isHooked ? (registration ?? registerHooks({ load })) : undefined;
  };
  registerHooks({ resolve });
  setHooked(true);

  const prototype = nodeModule.prototype as unknown as { load(filename: string): unknown };
  const loadRequired = prototype.load;
  prototype.load = function (filename) {
    const wasHooked = registration !== undefined;
    setHooked(isSource(filename) && formatOf(filename) === "commonjs");
    try {
      return loadRequired.call(this, filename);
    } finally {
      setHooked(wasHooked);
    }
  };
}
