import type { Type } from "typescript/sync";
import { groupBy, once, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import type { Assignment } from "../source/usage.js";
import type { Classes, ClassInfo } from "./classes.js";
import type { Instance } from "./instance.js";

/** An object that something is assigned to. */
interface Receiver {
  readonly type: Type;
  readonly classInfo: ClassInfo | undefined;
  /** It comes straight from `new`, so no module built it. */
  readonly isFromNew: boolean;
}

/** The assignments of a whole program. The checker is asked only about the names that come into question. */
export class Assignments {
  readonly #byName: () => ReadonlyMap<string | undefined, readonly (readonly [Source, Assignment])[]>;
  readonly #receivers = new Map<string | undefined, readonly Receiver[]>();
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

  /** Whether any code may give that member of an object a value. */
  mayAssign(instance: Instance, name: string): boolean {
    const types = this.#types;
    const isReached = ({ classInfo, isFromNew }: Receiver): boolean =>
      !!classInfo &&
      instance.classInfo.hierarchy.some(({ model }) => model === classInfo.model) &&
      (!isFromNew || instance.origin.kind === "root");
    const mayBeReached = ({ type, classInfo, isFromNew }: Receiver): boolean =>
      !classInfo &&
      !isFromNew &&
      (types.isUnknown(type) || (!!instance.type() && types.isAssignable(instance.type()!, type)));
    return (
      this.#receiversOf(name).some((receiver) => isReached(receiver) || mayBeReached(receiver)) ||
      this.#receiversOf(undefined).some(isReached)
    );
  }

  #receiversOf(name: string | undefined): readonly Receiver[] {
    return remember(this.#receivers, name, () =>
      this.#types.all((this.#byName().get(name) ?? []).map((each) => this.#receiverOf(...each))).flat(),
    );
  }

  *#receiverOf(source: Source, { object }: Assignment): Query<Receiver[]> {
    const found = yield* this.#types.at(source, object);
    if (!found) return [];
    const isFromNew =
      object.type === "NewExpression" ||
      (object.type === "Identifier" && !!source.usage.holdsOnlyNew.get(object.name));
    const receivers: Receiver[] = [];
    for (const type of this.#types.alternativesOf(found))
      receivers.push({ type, classInfo: yield* this.#classes.find(type), isFromNew });
    return receivers;
  }
}
