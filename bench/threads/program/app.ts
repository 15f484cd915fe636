import { cached, CachingStrategy, module } from "reactor-di";

export class Config {
  port = 1;
}

@module(CachingStrategy.THREAD_SAFE)
export class App {
  declare config: Config;

  /** 100 MB. */
  @cached get table(): Float64Array {
    const table = new Float64Array(12_500_000);
    for (let index = 0; index < table.length; index++) table[index] = Math.sin(index);
    return table;
  }
}
