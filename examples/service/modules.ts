import { cached, CachingStrategy, type Lookup, module } from "reactor-di";
import type { Accounts } from "./accounts.js";
import { connect, type Database, type Transaction } from "./database.js";
import type { Payments } from "./payments.js";
import type { Receipts } from "./receipts.js";
import type { Settings } from "./settings.js";
import type { WebServer } from "./web.js";

/** What lives as long as the process. */
@module(CachingStrategy.NOT_THREAD_SAFE)
export class App {
  declare settings: Lookup<Settings>;
  declare database: Database;
  declare receipts: Receipts;
  declare web: WebServer;

  @cached({ awaited: true, dispose: (connection) => connection.close() })
  get connection() {
    return connect(this.settings.dataFolder);
  }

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
  declare payments: Payments;

  @cached({ awaited: true })
  get transaction(): Promise<Transaction> {
    return this.database.begin();
  }
}
