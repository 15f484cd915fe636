import { CachingStrategy, component, lawOfDemeter, type Lookup, type Make, module } from "reactor-di";
import { type Ledger, Refusal } from "./accounts.js";
import type { Transaction } from "./database.js";
import type { Printer } from "./receipts.js";
import type { Settings } from "./settings.js";

interface Rule {
  check(payee: string, amount: number): void;
}

@lawOfDemeter("_settings")
class WithinLimit implements Rule {
  declare private _settings: Settings;
  declare private _transferLimit: number;

  check(_payee: string, amount: number): void {
    if (amount > this._transferLimit) throw new Refusal(`The limit is ${this._transferLimit}.`);
  }
}

@component
class ToAnotherAccount implements Rule {
  declare private account: string;

  check(payee: string): void {
    if (payee === this.account) throw new Refusal("An account cannot pay itself.");
  }
}

@component
export class Teller {
  declare private account: string;
  declare private rules: Rule[];
  declare private transaction: Transaction;

  // As a parameter, a printer that cannot be built fails the request before any money moves.
  constructor(
    private readonly ledger: Lookup<Ledger, "accounts.ledger">,
    private readonly printer: Lookup<Printer, "receipts.printer">,
  ) {}

  /** Pays from the caller's account. */
  pay(payee: string, amount: number): void {
    for (const rule of this.rules) rule.check(payee, amount);
    this.ledger.add(this.account, -amount);
    this.ledger.add(payee, amount);
    this.transaction.commit();
    this.printer.print(`${this.account} paid ${amount} to ${payee}`);
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class Payments {
  declare rules: Make<Rule[], [WithinLimit, ToAnotherAccount]>;
  declare teller: Teller;
}
