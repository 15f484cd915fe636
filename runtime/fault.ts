import { ReactorDiError } from "./error.js";
import { EXPLANATIONS } from "./errors/explanations.js";

type Explain = (explanations: typeof EXPLANATIONS) => string;

/**
 * An error about `subject`, a class or one of its members. Only this file reaches the explanations,
 * so a bundler drops them all from a production build.
 */
export function fault(
  code: string,
  subject: string,
  explain: Explain,
  options?: ErrorOptions,
): ReactorDiError {
  return new ReactorDiError(code, explanation(explain) ?? `${code}: ${subject}`, options);
}

function explanation(explain: Explain): string | undefined {
  try {
    if (process.env.NODE_ENV !== "production") return explain(EXPLANATIONS);
  } catch {
    // A browser with no bundler has no `process`.
    return explain(EXPLANATIONS);
  }
  return undefined;
}
