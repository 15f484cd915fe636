import { cached, CachingStrategy, module } from "reactor-di";
// A host that strips types before the plugin runs loses both imports.
import type { Config } from "./config.js";
import { Greeter } from "./greeter.js";

@module(CachingStrategy.NOT_THREAD_SAFE)
export class App {
  declare config: Config;
  declare greeter: Greeter;
  #tickets = 0;

  @cached
  get ticket(): number {
    return ++this.#tickets;
  }

  greet(): string {
    return `${this.greeter.greet()} and ${this.ticket}`;
  }
}
