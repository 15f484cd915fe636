import { ReactorDiError } from "../../error.js";
import type { Constructor } from "../../realm.js";
import { type Field, registry, type Wiring, wiringOf } from "../../wiring/model.js";
import { fieldAt, isShared } from "../fields.js";
import type { ClassName } from "./rows.js";

/** What two threads compare to see that they mean one class. Minifiers change none of it. */
export function signatureOf(wiring: Wiring): string {
  const fields = [...wiring.fields.values()].map(
    (field) => `${isShared(wiring, field) ? "+" : "-"}${field.name}`,
  );
  return JSON.stringify([wiring.name, ...fields]);
}

/** The prototype of the class that a provider builds, if that class exists by now. */
export function providedClass({ builds }: Field): object | undefined {
  try {
    return (builds?.() as Constructor | undefined)?.prototype;
  } catch {
    return undefined;
  }
}

/** Names classes so that another thread can find them: by the providers that build them, or by their decorators. */
export class Classes {
  readonly #root: object;
  readonly #names = new Map<object, ClassName>();
  readonly #found = new Map<ClassName, object>();

  constructor(root: object) {
    this.#root = root;
    this.#learn(root, "", []);
  }

  /** The name of a class, or why it has none. */
  nameOf(prototype: object): ClassName | "undecorated" | "ambiguous" {
    if (!this.#names.has(prototype)) this.#followProviders();
    const known = this.#names.get(prototype);
    if (known) return known;
    const wiring = wiringOf(prototype);
    if (wiring?.prototype !== prototype) return "undecorated";
    const signature = signatureOf(wiring);
    const [first, second] = decorated(signature);
    return first !== prototype || second ? "ambiguous" : this.#learn(prototype, signature, []);
  }

  prototypeOf(name: ClassName): object {
    let prototype = this.#found.get(name);
    if (!prototype) this.#found.set(name, (prototype = this.#find(name)));
    return prototype;
  }

  #find({ start, path, signature }: ClassName): object {
    let prototype: object | undefined = start ? this.#findDecorated(start) : this.#root;
    for (const position of path) {
      const wiring = wiringOf(prototype);
      const provider: Field | undefined = wiring && fieldAt(wiring, position);
      prototype = provider && providedClass(provider);
    }
    if (prototype && signatureAt(prototype) === signature) return prototype;
    throw new ReactorDiError(
      "FOREIGN_HANDLE",
      `Another thread shared an instance of ${nameIn(signature)}, a class that differs in this thread. Build every thread from the same source.`,
    );
  }

  #findDecorated(signature: string): object {
    const [prototype, ...others] = decorated(signature);
    if (prototype && others.length === 0) {
      if (!this.#names.has(prototype)) this.#learn(prototype, signature, []);
      return prototype;
    }
    const problem = prototype
      ? "this thread has several such classes. Rename one."
      : "this thread has not loaded that class. Import its file here too.";
    throw new ReactorDiError(
      "UNSHAREABLE",
      `Another thread shared an instance of ${nameIn(signature)}, but ${problem}`,
    );
  }

  #learn(prototype: object, start: string, path: readonly number[]): ClassName {
    const name = { start, path, signature: signatureAt(prototype) };
    this.#names.set(prototype, name);
    return name;
  }

  #followProviders(): void {
    for (const [prototype, { start, path }] of this.#names) {
      [...(wiringOf(prototype)?.fields.values() ?? [])].forEach((field, position) => {
        const provided = providedClass(field);
        if (provided && !this.#names.has(provided)) this.#learn(provided, start, [...path, position]);
      });
    }
  }
}

function signatureAt(prototype: object): string {
  const wiring = wiringOf(prototype);
  return wiring ? signatureOf(wiring) : "[]";
}

function nameIn(signature: string): string {
  return (JSON.parse(signature) as string[])[0] ?? "a provider's class";
}

/** The prototypes of this thread's decorated classes that have `signature`. */
function decorated(signature: string): object[] {
  return (registry.classes.get(nameIn(signature)) ?? []).flatMap((reference) => {
    const wiring = reference.deref();
    return wiring && signatureOf(wiring) === signature ? [wiring.prototype] : [];
  });
}
