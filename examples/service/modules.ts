import { cached, CachingStrategy, type Lookup, module } from "reactor-di";
import type { Accounts } from "./accounts.js";
import { connect, type Database, type Transaction } from "./database.js";
import type { Logger } from "./logger.js";
import type { Payments } from "./payments.js";
import type { Receipts } from "./receipts.js";
import type { Settings } from "./settings.js";
import type { WebServer } from "./web.js";

/** The singletons, which live as long as the process. */
@module(CachingStrategy.NOT_THREAD_SAFE)
export class App {
  declare settings: Lookup<Settings>;
  declare logger: Logger;
  declare database: Database;
  declare accounts: Accounts;
  declare receipts: Receipts;
  declare web: WebServer;

  @cached({ awaited: true, dispose: (connection) => connection.close() })
  get connection() {
    return connect(this.settings.dataFolder);
  }

  /** Takes requests once the database is open. */
  @cached({ awaited: true })
  get address(): Promise<string> {
    return this.connection.then(() => this.web.listen());
  }

  /** The parent of the requests' scopes. */
  get app(): App {
    return this;
  }
}

/** The scope of one request. */
@module(CachingStrategy.NOT_THREAD_SAFE)
export class Visit {
  declare requestId: string;
  declare account: string;
  declare database: Lookup<Database>;
  declare payments: Payments;

  /** Whatever was not committed is rolled back when the request ends. */
  @cached({ awaited: true, dispose: (transaction) => transaction.rollBack() })
  get transaction(): Promise<Transaction> {
    return this.database.begin();
  }
}
