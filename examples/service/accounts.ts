import { CachingStrategy, component, type Current, module } from "reactor-di";
import type { Transaction } from "./database.js";

/** A request that the bank will not carry out. */
export class Refusal extends Error {}

/** A singleton. Each call works in the transaction of the request that makes it. */
@component
export class Ledger {
  declare private transaction: Current<Transaction>;

  balances(): unknown[] {
    return this.transaction.connection.prepare("SELECT name, balance FROM accounts ORDER BY name").all();
  }

  add(name: string, amount: number): void {
    const { connection } = this.transaction;
    const sql = "UPDATE accounts SET balance = balance + ? WHERE name = ? RETURNING balance";
    const account = connection.prepare<[number, string], { balance: number }>(sql).get(amount, name);
    if (!account) throw new Refusal(`There is no account ${name}.`);
    if (account.balance < 0) throw new Refusal(`The account ${name} has too little.`);
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class Accounts {
  declare ledger: Ledger;
}
