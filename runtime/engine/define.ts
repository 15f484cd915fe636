import { fault } from "../fault.js";
import { CachingStrategy } from "../strategy.js";
import {
  type ClassOptions,
  createDefinition,
  type Definition,
  definitionOf,
  definitions,
  definitionsByName,
} from "./definition.js";
import { type Field, isDependency, keysOf } from "./field.js";
import { type Constructor, descriptorOf, hasOwn, type Instance } from "./objects.js";
import { write } from "./write.js";

export type Fields = Readonly<Record<string, Field>>;

/** Registers a class as it is evaluated, and gives its fields their setters. */
export function define(
  getClass: () => Constructor,
  name: string,
  fields: Fields,
  parameters?: Fields | null,
  options: ClassOptions = {},
): Fields {
  const { prototype } = getClass();
  const { strategy } = options;
  if ("strategy" in options && !Object.values(CachingStrategy).includes(strategy!))
    throw fault("INVALID_STRATEGY", name, (say) => say.strategy(name, strategy));
  const definition = createDefinition(prototype, name, options, definitionOf(prototype));
  for (const key in fields) addField(definition, key, fields[key]!);
  let index = -1;
  definition.parameters = parameters
    ? Object.keys(parameters).map((key) => {
        const parameter = declare(definition, key, parameters[key]!);
        parameter.kind = "parameter";
        parameter.index = index = parameter.flags.position ?? index + 1;
        return parameter;
      })
    : undefined;
  definition.forwards[0]?.apply(definition);
  definitions.set(prototype, definition);
  if (typeof WeakRef === "function")
    definitionsByName.set(name, [
      new WeakRef(definition),
      ...(definitionsByName.get(name) ?? []).slice(0, 15),
    ]);
  return fields;
}

export function addField(definition: Definition, name: string, field: Field): void {
  const { prototype, options } = definition;
  declare(definition, name, field).details.onDefine?.(field, definition);
  field.index = definition.fields.push(field) - 1;
  definition.builds ||= !isDependency(field);
  if (!isDependency(field) && field.kind !== "getter")
    field.keeps = !field.flags.transient && options.strategy !== CachingStrategy.DISABLED;
  if (options.privateNames?.includes(name)) return;
  const accessor: PropertyDescriptor = {
    configurable: true,
    set(this: Instance, value: unknown): void {
      write(this, field, value);
    },
  };
  // `name in prototype` would make V8 rebuild the prototype for each field that follows.
  if (!hasOwn(prototype, name)) {
    // A class decorator has replaced the class: with a subclass, which inherits the getter, or with something that lacks it.
    const get = descriptorOf(prototype, name)?.get;
    if (!get) return;
    accessor.get = get;
  }
  Object.defineProperty(prototype, name, accessor);
}

function declare(definition: Definition, name: string, field: Field): Field {
  field.name = name;
  field.declarer = definition;
  if (isDependency(field)) {
    field.keys = keysOf(name, field.flags.lookup);
    const key = field.keys[field.keys.length - 1]!;
    if (field.get && !(key in Object.prototype)) field.directKey = key;
  }
  return field;
}
