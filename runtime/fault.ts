import { ReactorDiError } from "./error.js";
import { EXPLANATIONS } from "./explanations.js";

/**
 * An error about `subject`, a class or one of its members. Only this function reaches the explanations,
 * so a bundler drops them all from a production build.
 */
export function fault(
  code: string,
  subject: string,
  explain: (say: typeof EXPLANATIONS) => string,
): ReactorDiError {
  return new ReactorDiError(code, explanation(explain) ?? `${code}: ${subject}`);
}

function explanation(explain: (say: typeof EXPLANATIONS) => string): string | undefined {
  try {
    if (process.env.NODE_ENV !== "production") return explain(EXPLANATIONS);
  } catch {
    // A browser with no bundler has no `process`.
    return explain(EXPLANATIONS);
  }
  return undefined;
}
