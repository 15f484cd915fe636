import { definitionOf, definitions } from "../engine/definition.js";
import { createField, type Field, type Flags, labelOf, type Target } from "../engine/field.js";
import { ABSENT, type Constructor, type Instance, isClass } from "../engine/objects.js";
import { owners } from "../engine/owners.js";
import { stack, type State } from "../engine/state.js";
import { fault } from "../fault.js";

/** Describes a provider. Its class is named in a function, so that two files may import each other. */
/* @__NO_SIDE_EFFECTS__ */
export function provide(getClass: () => unknown, flags?: Flags): Field {
  const field = createField("provider", construct as Field["compute"], flags);
  field.getClass = getClass;
  return field;
}

function loadTarget(field: Field): Target {
  let type: unknown;
  try {
    type = field.getClass!();
  } catch (cause) {
    // The call stack may end just here.
    if (cause instanceof RangeError) throw cause;
    throw fault("NOT_A_CLASS", labelOf(field), (say) => say.notLoaded(labelOf(field)), { cause });
  }
  if (field.target === undefined || field.target.type !== type) {
    if (!isClass(type)) throw fault("NOT_A_CLASS", labelOf(field), (say) => say.onlyAType(labelOf(field)));
    field.target = targetOf(type);
  }
  return field.target;
}

/** Runs a constructor for the read on top of the stack. `owner` fills the parameters that `given` leaves undefined. */
export function construct(owner: State, field: Field, given?: unknown[]): Instance {
  const target = loadTarget(field);
  // Each variable here takes room on the call stack for every link in a chain of dependencies.
  given = argumentsFor(owner, target, given);
  // Only now, so that a plain `new` in the code that gave an argument does not take the owner.
  stack.top!.target = target;
  const instance = Reflect.construct(target.type, given);
  if (stack.top!.instance !== instance && (target.definition !== undefined || field.keeps))
    owners.set(instance, owner);
  return instance;
}

function argumentsFor(owner: State, { parameters, arity }: Target, given: unknown[] | undefined): unknown[] {
  // oxlint-disable-next-line unicorn/no-new-array -- the loop fills it
  const args = given ?? new Array<unknown>(arity);
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index]!;
    if (args[parameter.index] === undefined) args[parameter.index] = argumentFor(owner, parameter);
  }
  return args;
}

export function argumentFor(owner: State, parameter: Field): unknown {
  const value = parameter.compute(owner, parameter);
  if (value !== ABSENT) return value;
  if (parameter.flags.optional) return undefined;
  const label = labelOf(parameter);
  throw fault("MISSING", label, (say) => say.missing(label, parameter, owner, []));
}

export function targetOf(type: Constructor): Target {
  const { prototype } = type;
  const parameters = parametersOf(prototype);
  const arity = (parameters[parameters.length - 1]?.index ?? -1) + 1;
  return {
    type,
    prototype,
    maker: prototype.constructor,
    definition: definitionOf(prototype),
    parameters,
    arity,
  };
}

/** What a provider would build, if its class is loaded. Builds nothing, and never throws. */
export function providedBy(field: Field): Target | undefined {
  try {
    const type = field.getClass?.();
    return isClass(type) ? (field.target?.type === type ? field.target : targetOf(type)) : undefined;
  } catch {
    return undefined;
  }
}

/** The named parameters of the constructor that gets the arguments of `new`. */
export function parametersOf(prototype: Instance | null): readonly Field[] {
  if (!prototype) return [];
  const own = definitions.get(prototype);
  if (own?.parameters) return own.parameters;
  const inherited = parametersOf(Object.getPrototypeOf(prototype));
  const isKnownToInherit = inherited.length === 0 || (own && !own.options.passive);
  return isKnownToInherit || passesArgumentsOn(String(prototype.constructor)) ? inherited : [];
}

/** No plugin describes the constructor of an undecorated subclass, so only its text shows what it gives to `super`. */
function passesArgumentsOn(code: string): boolean {
  if (code.startsWith("function")) return /arguments\)|arguments\[\D|code\]/.test(code);
  return (
    !/\bsuper\s*\(/.test(code) ||
    /super\(\.\.\.arguments|constructor\s*\(([^)]+)\)[^]*super\(\1[,)]/.test(code)
  );
}
