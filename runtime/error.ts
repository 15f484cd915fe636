import { shared } from "./realm.js";

export interface ReactorDiError extends Error {
  /** The kind of error, such as `MISSING`. */
  readonly code: string;
}

interface ReactorDiErrorConstructor {
  new (code: string, message: string, options?: { cause?: unknown }): ReactorDiError;
  readonly prototype: ReactorDiError;
}

/**
 * The class of every error that reactor-di itself throws. Its `code` says which kind it is, and `docs/errors.md`
 * has the remedy for each. An error from your own code is never wrapped in one.
 *
 * @example
 * ```ts
 * import { module, ReactorDiError } from "reactor-di";
 *
 * @module
 * class App {
 *   declare port: number;
 * }
 * try {
 *   console.log(new App().port);
 * } catch (error) {
 *   if (error instanceof ReactorDiError) console.log(error.code); // => MISSING
 * }
 * ```
 * @throws Nothing.
 */
export const ReactorDiError: ReactorDiErrorConstructor = shared(
  // One class for all copies of the runtime, so that `instanceof` holds whichever of them threw.
  "error",
  class extends Error {
    override name = "ReactorDiError";
    readonly code: string;

    constructor(code: string, message: string, options?: { cause?: unknown }) {
      super(message, options);
      this.code = code;
    }
  },
);
