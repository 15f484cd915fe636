import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { component } from "reactor-di";

export async function connect(folder: string): Promise<Sqlite.Database> {
  const schema = await readFile(new URL("schema.sql", import.meta.url), "utf8");
  await mkdir(folder, { recursive: true });
  const connection = new Sqlite(join(folder, "bank.db"));
  connection.pragma("journal_mode = WAL");
  return connection.exec(schema);
}

@component
export class Database {
  declare private connection: Sqlite.Database;
  private lastTurn: Promise<void> = Promise.resolve();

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

  /** Does nothing after a commit. */
  rollBack(): void {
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
