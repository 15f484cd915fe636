import { addField } from "../engine/define.js";
import type { Definition } from "../engine/definition.js";
import { createField, type Field, type Flags } from "../engine/field.js";
import { hasOwn, type Instance } from "../engine/objects.js";
import { read } from "../engine/read.js";
import { key, type State } from "../engine/state.js";
import { provide } from "./provide.js";

/** Describes a list. Each element is a provider of its own, so it is built, shared and finalized as any other. */
/* @__NO_SIDE_EFFECTS__ */
export function list(classes: readonly (() => unknown)[], flags?: Flags): Field {
  const elements = classes.map((getClass) => provide(getClass, flags));
  return createField("list", readElements, flags, { elements, onDefine: addElements });
}

function addElements({ name, details }: Field, definition: Definition): void {
  details.elements!.forEach((element, index) => {
    installGetter(definition.prototype, `${name}[${index}]`, element);
    addField(definition, `${name}[${index}]`, element);
  });
}

function readElements({ self }: State, { details }: Field): unknown[] {
  return details.elements!.map((element) =>
    hasOwn(self, element.name) ? self[element.name] : read(self, element, self[key]),
  );
}

/** Gives a field the getter that a plugin would have written. */
export function installGetter(prototype: Instance, name: string, field: Field): void {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: Instance): unknown {
      return read(this, field, this[key]);
    },
  });
}
