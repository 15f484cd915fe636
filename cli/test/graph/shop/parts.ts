import { component, lawOfDemeter } from "reactor-di";

export class Settings {
  databaseUrl = "postgres://localhost/shop";
  smtpHost = "localhost";
  sender = "shop@example.com";
}

export class Pool {
  constructor(readonly url: string) {}
}

@lawOfDemeter("_settings")
export class Mailer {
  declare _settings: Settings;
  declare _smtpHost: string;
  declare _sender: string;
}

@component
export class Repository {
  constructor(readonly db: Pool) {}
}

@component
export class Checkout {
  declare repository: Repository;
  declare mailer: Mailer;
}

@component
export class Cart {
  declare user: string;
  declare pool: Pool;
}

@component
export class Receipt {
  declare cart: Cart;
  declare mailer: Mailer;
}
