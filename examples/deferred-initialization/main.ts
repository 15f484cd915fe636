// The object that fields are forwarded from may be assigned later. Until then, optional fields are `undefined`.
import { lawOfDemeter } from "reactor-di";

interface Session {
  user: string;
}

@lawOfDemeter("_session")
class Account {
  // Optional, because a method assigns it.
  declare private _session: Session;
  private _user?: string;

  async logIn(user: string): Promise<void> {
    this._session = await Promise.resolve({ user });
  }

  greeting(): string {
    return `Hello, ${this._user ?? "guest"}`;
  }
}

const account = new Account();
console.log(account.greeting()); // => Hello, guest
await account.logIn("admin");
console.log(account.greeting()); // => Hello, admin
