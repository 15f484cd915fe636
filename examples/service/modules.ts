import { CachingStrategy, cached, type Lookup, module } from "reactor-di";
import type { Accounts, Clock, Teller } from "./bank.js";
import type { Database, Transaction } from "./database.js";
import type { Settings } from "./settings.js";
import type { WebServer } from "./web.js";

/** What lives as long as the process. */
@module(CachingStrategy.NOT_THREAD_SAFE)
export class App {
  declare settings: Lookup<Settings>;
  declare clock: Clock;
  declare database: Database;
  declare web: WebServer;

  /** The parent of the requests' scopes. */
  get app(): App {
    return this;
  }
}

/** What lives as long as one request. */
@module(CachingStrategy.NOT_THREAD_SAFE)
export class Visit {
  declare account: string;
  declare database: Lookup<Database>;
  declare accounts: Accounts;
  declare teller: Teller;

  @cached get transaction(): Promise<Transaction> {
    return this.database.begin();
  }
}
