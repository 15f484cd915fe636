import { type Definition, definitionOf, definitionsByName } from "../../engine/definition.js";
import type { Field } from "../../engine/field.js";
import { providedBy } from "../../fields/provide.js";
import { ReactorDiError } from "../../error.js";
import { isShared } from "../fields.js";
import type { ClassName } from "./rows.js";

/** What two threads compare to see that they mean one class. Minifiers change none of it. */
export function signatureOf(definition: Definition): string {
  const fields = definition.fields.map((field) => `${isShared(definition, field) ? "+" : "-"}${field.name}`);
  return JSON.stringify([definition.name, ...fields]);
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
    const definition = definitionOf(prototype);
    if (definition?.prototype !== prototype) return "undecorated";
    const signature = signatureOf(definition);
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
      const definition = definitionOf(prototype);
      const provider: Field | undefined = definition && definition.fields[position]!;
      prototype = provider && providedBy(provider)?.prototype;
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
      definitionOf(prototype)?.fields.forEach((field, position) => {
        const provided = providedBy(field)?.prototype;
        if (provided && !this.#names.has(provided)) this.#learn(provided, start, [...path, position]);
      });
    }
  }
}

function signatureAt(prototype: object): string {
  const definition = definitionOf(prototype);
  return definition ? signatureOf(definition) : "[]";
}

function nameIn(signature: string): string {
  return (JSON.parse(signature) as string[])[0] ?? "a provider's class";
}

/** The prototypes of this thread's decorated classes that have `signature`. */
function decorated(signature: string): object[] {
  return (definitionsByName.get(nameIn(signature)) ?? []).flatMap((reference) => {
    const definition = reference.deref();
    return definition && signatureOf(definition) === signature ? [definition.prototype] : [];
  });
}
