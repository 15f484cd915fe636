import { create, ReactorDiError, start } from "../../../runtime/index.js";
import { markAsAlias, type NestModule, type Wrapper } from "./container.js";
import type { Declaration, Member, Take } from "./declaration.js";
import { HookOrder } from "./hook-order.js";
import { Input } from "./input.js";
import { checkMember, isThenable, runGetterMissedBy } from "./runtime.js";

/** A call of a member's factory that has no answer yet. */
interface Waiter {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** One application's instance of a mounted module. It receives values from Nest, and answers Nest's factories. */
export class Mounted {
  readonly declaration: Declaration;
  readonly module: AsyncDisposable;
  readonly inputs: readonly Input[];
  /** The providers that this answers for. One that a test has overridden is not among them. */
  readonly members = new Map<Wrapper, Member>();
  state: "waiting" | "starting" | "started" | "failed" = "waiting";
  readonly #takes = new Map<Take, Input>();
  readonly #wrappers = new Map<Member, Wrapper>();
  readonly #waiters = new Map<Member, Waiter[]>();
  /** For each object that Nest has, the member that it came from; none if it was Nest's own. */
  readonly #sources = new Map<unknown, Member | undefined>();
  readonly #hookOrder = new HookOrder(this);
  #failure: unknown;
  #missed: Input | undefined;

  constructor(declaration: Declaration, host: NestModule, isOurs: (wrapper: Wrapper) => boolean) {
    const { Module, takes, members } = declaration;
    this.declaration = declaration;
    this.module = create(Module);
    for (const take of takes) {
      const { name, receiver, optional } = take;
      checkMember(this.module as never, name);
      this.#takes.set(
        take,
        new Input(receiver.description!, [name], host.providers.get(receiver)!, optional),
      );
    }
    const inputs = new Map([...this.#takes.values()].map((input) => [input.label, input]));
    for (const member of members) {
      const wrapper = host.providers.get(member.token)!;
      this.#wrappers.set(member, wrapper);
      const overridable = host.providers.get(member.publicToken ?? member.token)!;
      if (isOurs(wrapper)) this.members.set(wrapper, member);
      if (isOurs(overridable)) continue;
      if (member.path.length === 0) throw overriddenModule(member);
      if (overridable.isTransient) throw transientFake(member);
      inputs.set(member.label, new Input(member.label, member.path, overridable, false));
    }
    // A nested module is replaced before any member of it.
    this.inputs = [...inputs.values()].toSorted((first, second) => first.path.length - second.path.length);
  }

  get missingInputs(): Input[] {
    return this.inputs.filter((input) => !input.hasArrived);
  }

  /** The objects that this module has built and given to Nest. */
  get values(): unknown[] {
    return [...this.#sources].flatMap(([value, member]) => (member ? [value] : []));
  }

  inputFor(take: Take): Input {
    return this.#takes.get(take)!;
  }

  isAwaitedByNest(member: Member): boolean {
    return this.#waiters.has(member);
  }

  /** What a member's factory returns. */
  provide(member: Member): unknown {
    if (this.state === "failed") throw this.#failure;
    if (this.state === "started") return this.#valueForNest(member);
    return new Promise((resolve, reject) => {
      this.#waiters.set(member, [...(this.#waiters.get(member) ?? []), { resolve, reject }]);
    });
  }

  /**
   * Once every input is there: runs the awaited getters, builds the singletons, and answers Nest.
   * Nest's boot cannot end before `onBuilt` has run.
   */
  async start(onBuilt: () => void): Promise<void> {
    this.state = "starting";
    this.#attachInputs();
    await start(this.module, { eager: true });
    this.#hookOrder.place([...this.members.keys()]);
    // Nest has asked for every singleton by now, in the order of their declaration.
    for (const member of this.#waiters.keys()) {
      while (member.path.length > 0 && this.isAwaitedByNest(member)) await this.#answer(member);
    }
    onBuilt();
    for (const member of this.#waiters.keys()) {
      while (this.isAwaitedByNest(member)) await this.#answer(member);
    }
    this.state = "started";
  }

  /** Builds one member while inputs are still missing. If it cannot do without one of them, gives that input. */
  async answerEarly(member: Member): Promise<Input | undefined> {
    this.#missed = undefined;
    try {
      this.#attachInputs();
      while (this.isAwaitedByNest(member)) {
        await this.#answer(member).catch(
          (error: unknown) => runGetterMissedBy(error) ?? Promise.reject(error),
        );
      }
      return undefined;
    } catch (error) {
      if (this.#missed) return this.#missed;
      throw error;
    }
  }

  /** Disposes of what has been built, and then fails Nest's boot with `error`. */
  async fail(error: unknown): Promise<void> {
    if (this.state === "failed") return;
    this.state = "starting";
    // The first failure is the one to tell: a finalizer may fail merely because of it.
    await this.dispose().catch(() => {});
    this.state = "failed";
    this.#failure = error;
    for (const waiter of [...this.#waiters.values()].flat()) waiter.reject(error);
    this.#waiters.clear();
  }

  /** As `await using` does, this runs the module's own dispose method too. */
  async dispose(): Promise<void> {
    await this.module[Symbol.asyncDispose]();
  }

  #attachInputs(): void {
    for (const input of this.inputs) {
      if (input.isAttached) continue;
      const holder = input.path.slice(0, -1).reduce<unknown>(read, this.module);
      input.attach(Object(holder) as object, () => (this.#missed = input));
    }
  }

  async #answer(member: Member): Promise<void> {
    const value = await this.#valueForNest(member);
    this.#hookOrder.place([this.#wrappers.get(member)!]);
    const waiters = this.#waiters.get(member);
    waiters?.shift()?.resolve(value);
    if (waiters?.length === 0) this.#waiters.delete(member);
  }

  #read({ path, provider }: Member): unknown {
    const holder = path.slice(0, -1).reduce<unknown>(read, this.module);
    const name = path.at(-1);
    if (name === undefined) return holder;
    if (!provider) checkMember(Object(holder) as never, name);
    return read(holder, name);
  }

  /** Nest calls a value's hooks and subscribes its listeners once for each provider, so only one may count. */
  async #valueForNest(member: Member): Promise<unknown> {
    const built = this.#read(member);
    const isPublic = member.token === member.publicToken;
    if (isThenable(built) && !isPublic && !member.provider?.isAwaited) return undefined;
    const value: unknown = await built;
    if (member.provider?.isTransient || Object(value) !== value) return value;
    if (!this.#sources.has(value))
      this.#sources.set(value, this.inputs.some((input) => input.value === value) ? undefined : member);
    if (this.#sources.get(value) === member) return value;
    markAsAlias(this.#wrappers.get(member)!);
    return isPublic ? value : undefined;
  }
}

/** A fake of a nested module need not have all its members. */
function read(holder: unknown, name: string): unknown {
  return (holder as Record<string, unknown> | undefined)?.[name];
}

function overriddenModule({ label }: Member): ReactorDiError {
  return new ReactorDiError(
    "INVALID_ARGUMENT",
    `overrideProvider(${label}) cannot replace a mounted module. Override its members, or pass the result of mount() to overrideModule().`,
  );
}

function transientFake({ label }: Member): ReactorDiError {
  return new ReactorDiError(
    "INVALID_ARGUMENT",
    `The fake for ${label} is transient in Nest, but a member can be given only one value. Override it with useValue.`,
  );
}
