import { type Description, type FieldSpec, wiringOf } from "./model.js";
import { readField } from "./read.js";

/** Describes a list. Each element is a provider of its own, so it is built, shared and finalized as any other. */
export function list(
  name: string,
  classes: readonly (() => unknown)[],
  { slot, ...flags }: Pick<FieldSpec, "slot" | "transient" | "local"> = {},
): Description["fields"] {
  const parts = classes.map((_, index) => `${name}[${index}]`);
  const make: FieldSpec["make"] = (self, { declarer }) =>
    parts.map((part) => readField(self, wiringOf(declarer)!.named.get(part)!));
  return {
    ...Object.fromEntries(parts.map((part, index) => [part, { ...flags, builds: classes[index]! }])),
    [name]: { ...flags, ...(slot && { slot }), parts, make },
  };
}
