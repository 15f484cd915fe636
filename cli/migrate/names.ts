import { remember } from "../maps.js";

/** Members of every object, which never answer a dependency, and the one that would make a module look like a promise. */
const RESERVED = [...Object.getOwnPropertyNames(Object.prototype), "then"];

/** Gives everything that becomes a member a name of its own. Wiring goes by name, so no two may share one. */
export class MemberNames {
  readonly #names = new Map<unknown, string>();
  readonly #taken = new Set(RESERVED);
  readonly #nextNumber = new Map<string, number>();

  /** The name of `owner`. At the first call, it is the first of `labels` that is free, or else the last with a number. */
  of(owner: unknown, ...labels: readonly string[]): string {
    return remember(this.#names, owner, () => {
      const wanted = labels.map(camelCase);
      const stem = wanted.at(-1)!;
      let name = wanted.find((each) => !this.#taken.has(each));
      while (name === undefined || this.#taken.has(name)) {
        const number = this.#nextNumber.get(stem) ?? 2;
        this.#nextNumber.set(stem, number + 1);
        name = `${stem}${number}`;
      }
      this.#taken.add(name);
      return name;
    });
  }
}

/** `IUserRepository`, `USER_REPOSITORY_TOKEN` and `user.repository` all give `userRepository`. */
export function camelCase(label: string): string {
  const words = wordsOf(label.replace(/^I(?=\p{Lu}\p{Ll})/u, ""));
  if (words.length > 1 && /^(token|symbol)$/.test(words.at(-1)!)) words.pop();
  const name = words.map((word, index) => (index === 0 ? word : capitalized(word))).join("");
  return /^\p{ID_Start}/u.test(name) ? name : `value${name}`;
}

export const pascalCase = (label: string): string => capitalized(camelCase(label));

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

function wordsOf(label: string): string[] {
  const spaced = label
    .replaceAll(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2")
    .replaceAll(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2");
  return (
    spaced
      .toLowerCase()
      .replaceAll("_", " ")
      .match(/\p{ID_Continue}+/gu) ?? []
  );
}
