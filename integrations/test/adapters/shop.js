import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";

const SOURCE = `
  import { cached, component, type Current, module } from "reactor-di";

  export class Tally {
    opened = 0;
    closed = 0;
    closedTwice = 0;
  }

  @component
  class Session {
    declare user: string;
    isOpen = true;

    constructor(readonly tally: Tally) { tally.opened++; }

    greet(): string {
      if (!this.isOpen) throw new Error("The session is closed.");
      return this.user;
    }

    async [Symbol.asyncDispose]() {
      this.tally[this.isOpen ? "closed" : "closedTwice"]++;
      this.isOpen = false;
      await new Promise(setImmediate);
      if (this.user.startsWith("sticky")) throw new Error("It will not close.");
    }
  }

  /** A singleton that sees the current request. */
  @component
  class Clerk {
    declare customer?: Current<string, "user">;
  }

  /** Its next event comes only when it is closed. */
  class Feed {
    #close = () => {};
    #closed = new Promise<void>((resolve) => (this.#close = resolve));
    next() { return this.#closed; }
    [Symbol.dispose]() { this.#close(); }
  }

  @module("not_thread_safe")
  export class App {
    log: string[] = [];
    declare tally: Tally;
    declare clerk: Clerk;
    @cached({ dispose: (log: string[]) => log.push("app") }) get journal() { return this.log; }
  }

  @module("not_thread_safe")
  export class Visit {
    declare user: string;
    declare journal: string[];
    declare session: Session;
    declare feed: Feed;
    @cached({ dispose: (end: () => unknown) => end() }) get entry() {
      const { journal, user } = this;
      return () => new Promise(setImmediate).then(() => journal.push(user));
    }
  }`;

const built = {};

/** The modules that the adapters' tests serve, compiled by each plugin. */
export const SHOPS = COMPILERS.map((compiler) => ({
  name: compiler.name,
  build: () => (built[compiler.name] ??= buildProject(compiler, { "shop.ts": SOURCE })),
}));
