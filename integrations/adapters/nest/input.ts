import { ReactorDiError } from "../../../runtime/index.js";
import type { Wrapper } from "./container.js";

/** A member whose value Nest supplies: one that is taken, or one that a test has overridden. */
export class Input {
  readonly label: string;
  readonly path: readonly string[];
  /** The provider that has the value once Nest has built it. */
  readonly wrapper: Wrapper;
  hasArrived = false;
  value: unknown;
  readonly #isOptional: boolean;
  /** The module that has the member, once that is built. */
  #holder: object | undefined;
  /** The member's own property, as it was before. */
  #original: PropertyDescriptor | undefined;

  constructor(label: string, path: readonly string[], wrapper: Wrapper, isOptional: boolean) {
    this.label = label;
    this.path = path;
    this.wrapper = wrapper;
    this.#isOptional = isOptional;
  }

  get isAttached(): boolean {
    return this.#holder !== undefined;
  }

  /** Takes the member's place. Until the value arrives, a read throws, and `onMiss` hears of it. */
  attach(holder: object, onMiss: () => void): void {
    const name = this.path.at(-1)!;
    this.#holder = holder;
    this.#original = Object.getOwnPropertyDescriptor(holder, name);
    if (this.hasArrived) return this.#assign(holder);
    const get = (): never => {
      onMiss();
      throw new ReactorDiError(
        "NOT_STARTED",
        `${this.label} comes from Nest, which has not built it yet. Read it in onModuleInit or later.`,
      );
    };
    Object.defineProperty(holder, name, { get, configurable: true });
  }

  receive(value: unknown): void {
    this.hasArrived = true;
    this.value = value;
    if (this.#holder) this.#assign(this.#holder);
  }

  #assign(holder: object): void {
    const { value } = this;
    const name = this.path.at(-1)!;
    if (this.#original) Object.defineProperty(holder, name, this.#original);
    else Reflect.deleteProperty(holder, name);
    if (value === undefined && this.#isOptional) return;
    // A plain getter has no setter.
    if (!Reflect.set(holder, name, value))
      Object.defineProperty(holder, name, { value, writable: true, configurable: true });
  }
}
