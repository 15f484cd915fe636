import type { Type } from "typescript/sync";
import type { Class } from "../../babel-plugin/src/model.js";
import { groupBy, once, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import type { Assignment } from "../source/usage.js";
import type { Classes } from "./classes.js";
import type { Instance } from "./instance.js";

/** The objects to which one property name is assigned. */
interface Receivers {
  readonly classes: Set<Class>;
  /** The classes of objects that come straight from `new`, and so were not built by a module. */
  readonly classesFromNew: Set<Class>;
  /** The types of the objects whose class is not known. */
  readonly otherTypes: Set<Type>;
}

function isAmong({ classInfo, origin }: Instance, { classes, classesFromNew }: Receivers): boolean {
  return classInfo.hierarchy.some(
    ({ model }) => classes.has(model) || (origin.kind === "root" && classesFromNew.has(model)),
  );
}

/** The assignments of a whole program. TypeScript is asked only about the names that a rule needs. */
export class Assignments {
  readonly #byName: () => ReadonlyMap<string | undefined, readonly (readonly [Source, Assignment])[]>;
  readonly #receivers = new Map<string | undefined, Receivers>();
  readonly #classes: Classes;
  readonly #types: Types;

  constructor(sources: readonly Source[], classes: Classes, types: Types) {
    this.#byName = once(() => {
      const all = sources.flatMap((source) =>
        source.usage.assignments.map((each) => [source, each] as const),
      );
      return groupBy(all, ([, { name }]) => name);
    });
    this.#classes = classes;
    this.#types = types;
  }

  /** Whether any code may assign that member of an object, directly or by a path such as `"users.mailer"`. */
  mayAssign(instance: Instance, name: string): boolean {
    if (this.#mayReceive(instance, name) || isAmong(instance, this.#receiversOf(undefined))) return true;
    let path = name;
    for (let { origin, owners } = instance; origin.kind === "provider"; { origin, owners } = owners[0]!) {
      path = `${origin.member.name}.${path}`;
      if (this.#byName().has(path) && this.#mayReceive(owners[0]!, path)) return true;
    }
    return false;
  }

  #mayReceive(instance: Instance, name: string): boolean {
    const types = this.#types;
    const mayBeInstance = (type: Type): boolean =>
      types.isUnknown(type) || (!!instance.type() && types.isAssignable(instance.type()!, type));
    const named = this.#receiversOf(name);
    return isAmong(instance, named) || [...named.otherTypes].some(mayBeInstance);
  }

  /** `undefined` stands for the assignments whose name is computed. */
  #receiversOf(name: string | undefined): Receivers {
    return remember(this.#receivers, name, () => {
      const receivers: Receivers = { classes: new Set(), classesFromNew: new Set(), otherTypes: new Set() };
      this.#types.all((this.#byName().get(name) ?? []).map((each) => this.#addReceiver(receivers, ...each)));
      return receivers;
    });
  }

  *#addReceiver(receivers: Receivers, source: Source, { object }: Assignment): Query<void> {
    const found = yield* this.#types.at(source, object);
    const isFromNew =
      object.type === "NewExpression" ||
      (object.type === "Identifier" && !!source.usage.holdsOnlyNew.get(object.name));
    for (const type of found ? this.#types.alternativesOf(found) : []) {
      const classInfo = yield* this.#classes.find(type);
      if (classInfo) (isFromNew ? receivers.classesFromNew : receivers.classes).add(classInfo.model);
      else if (!isFromNew) receivers.otherTypes.add(type);
    }
  }
}
