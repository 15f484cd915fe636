import { ReactorDiError } from "../../error.js";
import { isReference } from "./rows.js";

/** The way from a provider to a value inside it. It is put into words only for an error. */
export interface Trail {
  readonly from: Trail | undefined;
  readonly step: "start" | "property" | "map key" | "map value" | "set item";
  readonly key: unknown;
}

const SHOWN_STEPS = 24;

export function trailFrom(label: string): Trail {
  return { from: undefined, step: "start", key: label };
}

export function unshareable(trail: Trail, problem: string, remedy = ""): ReactorDiError {
  const steps: string[] = [];
  for (let at: Trail | undefined = trail; at; at = at.from) steps.push(wordsFor(at));
  if (steps.length > SHOWN_STEPS) steps.splice(SHOWN_STEPS / 2, steps.length - SHOWN_STEPS, "…");
  return new ReactorDiError(
    "UNSHAREABLE",
    `${steps.toReversed().join("")} cannot cross threads: ${problem}. ${remedy ? `${remedy}, or keep` : "Keep"} it in an open field or @cached getter of type Local<T>, which gives each thread its own.`,
  );
}

function wordsFor({ step, key }: Trail): string {
  const literal = typeof key === "string" ? JSON.stringify(key) : isReference(key) ? "…" : String(key);
  switch (step) {
    case "start":
      return String(key);
    case "property":
      return typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${literal}]`;
    case "map key":
      return `.keys()[${literal}]`;
    case "map value":
      return `.get(${literal})`;
    case "set item":
      return `.values()[${literal}]`;
  }
}
