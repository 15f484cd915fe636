import { ReactorDiError } from "./error.js";
import { EXPLANATIONS } from "./explanations.js";

/**
 * An error about `subject`, a class or one of its members. Only this file reaches the explanations,
 * so a bundler drops them all from a production build.
 */
export function fault(
  code: string,
  subject: string,
  explain: (say: typeof EXPLANATIONS) => string,
): ReactorDiError {
  return new ReactorDiError(code, explanation(explain) ?? `${code}: ${subject}`);
}

export function explanation<T>(explain: (say: typeof EXPLANATIONS) => T): T | undefined {
  try {
    if (process.env.NODE_ENV !== "production") return explain(EXPLANATIONS);
  } catch {
    // A browser with no bundler has no `process`.
    return explain(EXPLANATIONS);
  }
  return undefined;
}
