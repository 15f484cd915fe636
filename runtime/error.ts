import { shared } from "./realm.js";

/** An error raised by reactor-di itself. `docs/errors.md` lists the codes. */
export interface ReactorDiError extends Error {
  readonly code: string;
}

interface ReactorDiErrorConstructor {
  new (code: string, message: string, options?: { cause?: unknown }): ReactorDiError;
  readonly prototype: ReactorDiError;
}

// One class for all copies of the runtime, so that `instanceof` holds whichever of them threw.
export const ReactorDiError: ReactorDiErrorConstructor = shared(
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
