import { component, lawOfDemeter } from "reactor-di";
import type { Transaction } from "./database.js";
import type { Settings } from "./settings.js";

/** A request that the bank will not carry out. */
export class Refusal extends Error {}

export class Clock {
  now(): Date {
    return new Date();
  }
}

@component
export class Accounts {
  declare private _transaction: Promise<Transaction>;

  async balances(): Promise<unknown[]> {
    const { connection } = await this._transaction;
    return connection.prepare("SELECT name, balance FROM accounts ORDER BY name").all();
  }

  async add(name: string, amount: number): Promise<void> {
    const { connection } = await this._transaction;
    const sql = "UPDATE accounts SET balance = balance + ? WHERE name = ? RETURNING balance";
    const account = connection.prepare<[number, string], { balance: number }>(sql).get(amount, name);
    if (!account) throw new Refusal(`There is no account ${name}.`);
    if (account.balance < 0) throw new Refusal(`The account ${name} has too little.`);
  }
}

@lawOfDemeter("_settings")
export class Teller {
  declare private _settings: Settings;
  declare private _transferLimit: number;
  declare private _transaction: Promise<Transaction>;
  declare private _accounts: Accounts;
  declare private _clock: Clock;
  declare private _account: string;

  /** Pays from the caller's account, and gives the time of the transfer. */
  async pay(payee: string, amount: number): Promise<string> {
    if (amount > this._transferLimit) throw new Refusal(`The limit is ${this._transferLimit}.`);
    await this._accounts.add(this._account, -amount);
    await this._accounts.add(payee, amount);
    const time = this._clock.now().toISOString();
    const { connection } = await this._transaction;
    connection.prepare("INSERT INTO transfers VALUES (?, ?, ?, ?)").run(this._account, payee, amount, time);
    return time;
  }
}
