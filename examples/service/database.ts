import Sqlite from "better-sqlite3";
import { cached, lawOfDemeter } from "reactor-di";
import type { Settings } from "./settings.js";

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS accounts (name TEXT PRIMARY KEY, balance INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS transfers (payer TEXT, payee TEXT, amount INTEGER, time TEXT);
  INSERT OR IGNORE INTO accounts VALUES ('checking', 500), ('savings', 0);`;

@lawOfDemeter("_settings")
export class Database {
  declare private _settings: Settings;
  declare private _databaseFile: string;
  private lastTurn: Promise<void> = Promise.resolve();

  @cached({ dispose: (connection: Sqlite.Database) => connection.close() })
  get connection(): Sqlite.Database {
    const connection = new Sqlite(this._databaseFile);
    connection.pragma("journal_mode = WAL");
    return connection.exec(SCHEMA);
  }

  /** SQLite has one writer, so transactions take turns. */
  begin(): Promise<Transaction> {
    const begun = this.lastTurn.then(() => new Transaction(this.connection));
    this.lastTurn = begun.then(
      ({ ended }) => ended,
      () => {},
    );
    return begun;
  }
}

export class Transaction {
  readonly ended: Promise<void>;
  private onEnd: (() => void) | undefined;

  constructor(readonly connection: Sqlite.Database) {
    connection.exec("BEGIN IMMEDIATE");
    this.ended = new Promise((resolve) => (this.onEnd = resolve));
  }

  commit(): void {
    this.end("COMMIT");
  }

  /** Whatever was not committed is rolled back when its request's scope ends. */
  [Symbol.dispose](): void {
    this.end("ROLLBACK");
  }

  private end(statement: string): void {
    if (!this.onEnd) return;
    // After some errors SQLite has rolled back by itself.
    if (this.connection.inTransaction) this.connection.exec(statement);
    this.onEnd();
    this.onEnd = undefined;
  }
}
