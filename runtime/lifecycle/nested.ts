import { type Definition, definitionOf } from "../engine/definition.js";
import { type Field, isSingleton } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import type { Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { providedBy } from "../fields/provide.js";
import { componentsOf } from "../graph/components.js";

/** A class, among those that providers lead to. */
interface Class {
  readonly definition: Definition;
  place: number;
  /** The classes that provide each other in a cycle with this one. */
  cycle?: readonly Class[];
  /** Whether it, or a class that it provides at any depth, has a wanted field. */
  hasWanted?: boolean;
}

interface Visit {
  readonly state: State;
  readonly type: Class;
  readonly parent?: Visit;
  /** The providers that have been entered inside the present cycle of classes. */
  readonly entered: Set<Field>;
}

/**
 * Calls `visit` for each wanted field of a module, and of the modules that its providers keep. It builds only
 * the nested modules that lead to such a field, and tells `fail` if one cannot be built.
 */
export function forEachWanted(
  root: State,
  isWanted: (field: Field) => boolean,
  visit: (state: State, field: Field) => void,
  fail: (error: unknown) => void,
): void {
  const classOf = classifier(isWanted);
  const visits: Visit[] = [{ state: root, type: classOf(root.definition), entered: new Set() }];
  const seen = new Set([root]);
  for (const parent of visits) {
    const { state, type, entered } = parent;
    for (const field of fieldsOf(state.definition)) {
      const definition = keptClassOf(field);
      const inner = definition && classOf(definition);
      // Modules that provide each other would nest without end, so each of their providers is entered once.
      const isInCycle = inner?.cycle === type.cycle;
      if (isInCycle && (entered.has(field) || isInside(parent, inner!))) continue;
      try {
        if (isWanted(field)) visit(state, field);
        const value = inner?.hasWanted && state.self[field.name];
        const nested = definitionOf(value) && stateOf(value as Instance);
        if (!nested || seen.has(nested)) continue;
        seen.add(nested);
        entered.add(field);
        visits.push({
          state: nested,
          type: classOf(nested.definition),
          parent,
          entered: isInCycle ? entered : new Set(),
        });
      } catch (error) {
        fail(error);
      }
    }
  }
}

function isInside(visit: Visit | undefined, type: Class): boolean {
  return !!visit && (visit.type === type || isInside(visit.parent, type));
}

/** The fields that no subclass has replaced with another. */
function fieldsOf({ fields }: Definition): Field[] {
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

function keptClassOf(field: Field): Definition | undefined {
  return isSingleton(field) ? providedBy(field)?.definition : undefined;
}

/** Examines each class once, however many providers lead to it. */
function classifier(isWanted: (field: Field) => boolean): (definition: Definition) => Class {
  const classes = new Map<Definition, Class>();
  const find = (definition: Definition): Class =>
    classes.get(definition) ?? classes.set(definition, { definition, place: -1 }).get(definition)!;
  const provided = ({ definition }: Class): Class[] =>
    fieldsOf(definition)
      .flatMap((field) => keptClassOf(field) ?? [])
      .map(find);
  const judge = (cycle: Class[]): void => {
    const hasWanted = cycle.some(
      (type) => fieldsOf(type.definition).some(isWanted) || provided(type).some((inner) => inner.hasWanted),
    );
    for (const type of cycle) Object.assign(type, { cycle, hasWanted });
  };
  return (definition) => {
    for (const cycle of componentsOf([find(definition)], provided)) judge(cycle);
    return find(definition);
  };
}
