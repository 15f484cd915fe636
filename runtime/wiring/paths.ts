import { ABSENT, type Holder } from "../realm.js";
import { answer, lookUp } from "./members.js";
import type { Dependency } from "./model.js";
import { has } from "./reflect.js";

/** The ways to cut a name at a dot, the longest head first. */
export function cutsOf(name: string): [head: string, rest: string][] {
  return [...name.matchAll(/\./g)]
    .map(({ index }): [string, string] => [name.slice(0, index), name.slice(index + 1)])
    .toReversed();
}

/** Answers `Lookup<T, "cars.repo">`, once no owner has a member of that whole name. */
export function path(owner: Holder | undefined, wanted: Dependency): unknown {
  const { name, label } = wanted;
  const follow = (whole: string, find: (head: string) => unknown): unknown => {
    for (const [head, rest] of cutsOf(whole)) {
      const found = find(head);
      if (found === ABSENT) continue;
      const source = Object(found ?? {}) as Holder;
      const member = (key: string): unknown =>
        has(source, key) ? answer(source, key, wanted, ABSENT) : ABSENT;
      return has(source, rest) ? member(rest) : follow(rest, member);
    }
    return ABSENT;
  };
  return follow(wanted.lookup as string, (lookup) => lookUp(owner, { name, label, lookup }, ABSENT));
}
