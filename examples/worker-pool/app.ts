import { cached, CachingStrategy, component, module } from "reactor-di";

/** Typed arrays are the same live memory in every thread. */
class Stats {
  readonly sieves = new Int32Array(new SharedArrayBuffer(4));
  readonly lookups = new Int32Array(new SharedArrayBuffer(4));
}

@component
class Primes {
  declare private composite: Uint8Array;
  declare private stats: Stats;

  countBelow(limit: number): number {
    Atomics.add(this.stats.lookups, 0, 1);
    let count = 0;
    for (let number = 2; number < limit; number++) if (!this.composite[number]) count++;
    return count;
  }
}

@module(CachingStrategy.THREAD_SAFE)
export class App {
  declare size: number;
  declare stats: Stats;
  declare primes: Primes;

  /** The first worker to need this table builds it. The others wait, and then read the same bytes. */
  @cached get composite(): Uint8Array {
    Atomics.add(this.stats.sieves, 0, 1);
    const { size } = this;
    const table = new Uint8Array(size);
    for (let factor = 2; factor * factor < size; factor++) {
      if (table[factor]) continue;
      for (let multiple = factor * factor; multiple < size; multiple += factor) table[multiple] = 1;
    }
    return table;
  }
}
