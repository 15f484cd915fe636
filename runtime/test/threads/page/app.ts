import { cached, CachingStrategy, component, type Local, module } from "reactor-di";

export const [RUNS, GATE, VISITS, SUMMARIES] = [0, 1, 2, 3];

@component
export class Dictionary {
  readonly words = new Map([["one", 1]]);
  readonly squares = Uint32Array.from({ length: 1000 }, (_, index) => index * index);
  readonly run: number;

  /** The first run waits at the gate. */
  constructor(counters: Int32Array) {
    this.run = Atomics.add(counters, RUNS, 1) + 1;
    Atomics.notify(counters, RUNS);
    if (this.run === 1) Atomics.wait(counters, GATE, 0);
  }

  describe(): string {
    return `run ${this.run}: ${this.words.get("one")}, ${this.squares[12]}`;
  }
}

/** Hides from the plugins what a getter reads. */
const describe = (app: App): string => app.dictionary.describe();

@module(CachingStrategy.THREAD_SAFE)
export class App {
  counters = new Int32Array(new SharedArrayBuffer(16));
  declare name: Local<string>;
  declare dictionary: Dictionary;

  @cached get summary(): string {
    Atomics.add(this.counters, SUMMARIES, 1);
    return this.dictionary.describe();
  }

  @cached get indirect(): string {
    return describe(this);
  }
}

@module(CachingStrategy.THREAD_SAFE)
export class Empty {}
