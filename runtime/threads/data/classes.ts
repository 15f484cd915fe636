import { type Definition, definitionOf, definitionsByName } from "../../engine/definition.js";
import type { Field } from "../../engine/field.js";
import { providedBy } from "../../fields/provide.js";
import { ReactorDiError } from "../../error.js";
import { isShared } from "../fields.js";

/** Tells another thread how to find a class. */
interface ClassName {
  /** The signature of a decorated class to start from. If it is empty, start from the shared module. */
  readonly start: string;
  /** From there, the indices of the providers that lead to the class. */
  readonly path: readonly number[];
  readonly signature: string;
}

/** Two threads compare this to check that they mean the same class. Minifiers change no part of it. */
export function signatureOf(definition: Definition): string {
  const fields = definition.fields.map((field) => `${isShared(definition, field) ? "+" : "-"}${field.name}`);
  return JSON.stringify([definition.name, ...fields]);
}

/** Names classes so that another thread can find them: by the providers that build them, or by their decorators. */
export class Classes {
  readonly #root: object;
  readonly #names = new Map<object, ClassName>();
  readonly #found = new Map<string, object>();

  constructor(root: object) {
    this.#root = root;
    this.#addName(root, "", []);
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
    return first !== prototype || second ? "ambiguous" : this.#addName(prototype, signature, []);
  }

  /** The prototype of a class, given its name as JSON. */
  prototypeOf(name: string): object {
    let prototype = this.#found.get(name);
    if (!prototype) this.#found.set(name, (prototype = this.#find(JSON.parse(name) as ClassName)));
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
      if (!this.#names.has(prototype)) this.#addName(prototype, signature, []);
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

  #addName(prototype: object, start: string, path: readonly number[]): ClassName {
    const name = { start, path, signature: signatureAt(prototype) };
    this.#names.set(prototype, name);
    return name;
  }

  #followProviders(): void {
    for (const [prototype, { start, path }] of this.#names) {
      definitionOf(prototype)?.fields.forEach((field, position) => {
        const provided = providedBy(field)?.prototype;
        if (provided && !this.#names.has(provided)) this.#addName(provided, start, [...path, position]);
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
