import { definitionOf } from "../../engine/definition.js";
import { type Instance, isReference, ownValue } from "../../engine/objects.js";
import { ReactorDiError } from "../../error.js";
import { outcomeOf } from "../../fields/promises.js";
import { peek } from "../values.js";
import type { Problem } from "./classify.js";
import { inspectPrototype } from "./prototypes.js";

// The encoder remembers only which object held which. The keys between them are looked up for an error.

const SHOWN_STEPS = 24;

/** A path such as `App.config.hosts[0]`. `chain` begins with the value of `label`, and each holds the next. */
export function describePath(label: string, chain: readonly unknown[]): string {
  const steps = [label, ...chain.slice(1).map((value, index) => stepTo(chain[index] as Instance, value))];
  if (steps.length > SHOWN_STEPS) steps.splice(SHOWN_STEPS / 2, steps.length - SHOWN_STEPS, "…");
  return steps.join("");
}

export function propertyStep(key: PropertyKey): string {
  if (typeof key !== "string" || /^(?:0|[1-9]\d*)$/.test(key)) return `[${String(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

export function unshareable(path: string, { reason, remedy }: Problem): ReactorDiError {
  return new ReactorDiError(
    "UNSHAREABLE",
    `${path} cannot be shared between threads: ${reason}. ${remedy ? `${remedy}, or keep` : "Keep"} it in an open field or @cached getter of type Local<T>, which gives each thread its own.`,
  );
}

function stepTo(container: Instance, value: unknown): string {
  const { kind } = inspectPrototype(Object.getPrototypeOf(container) as object | null);
  let index = 0;
  if (kind === "Map") {
    for (const [key, item] of Map.prototype.entries.call(container)) {
      if (key === value) return `.keys()[${index}]`;
      if (item === value) return `.get(${literalOf(key)})`;
      index++;
    }
  } else if (kind === "Set") {
    for (const item of Set.prototype.values.call(container)) {
      if (item === value) return `.values()[${index}]`;
      index++;
    }
  }
  const name =
    Object.getOwnPropertyNames(container).find((own) => ownValue(container, own) === value) ??
    definitionOf(container)?.fields.find((field) => {
      const held = peek(container, field);
      return held === value || outcomeOf(held)?.value === value;
    })?.name;
  return name === undefined ? "…" : propertyStep(name);
}

function literalOf(key: unknown): string {
  if (typeof key === "string") return JSON.stringify(key);
  return isReference(key) ? "…" : String(key);
}
