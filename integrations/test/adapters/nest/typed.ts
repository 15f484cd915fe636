import { type InjectionToken, Module } from "@nestjs/common";
import { mount } from "reactor-di/nest";

declare class Repository<Entity> {
  find(): Entity[];
}
declare abstract class Mailer {
  abstract send(): void;
}
declare class SmtpMailer extends Mailer {
  host: string;
  send(): void;
}
declare class Users {
  private constructor();
  count(): number;
}
declare class Billing {
  mailer: SmtpMailer;
}
declare class App {
  repo: Repository<{ id: number }>;
  mailer: Mailer;
  audit?: Mailer;
  users: Users;
  billing: Billing;
  get pending(): Promise<SmtpMailer>;
}
declare class Visit {
  user: string;
}
declare const REPOSITORY: Function | string;
declare const ANY: InjectionToken;
const SYMBOL = Symbol("mailer");

const services = mount(App, {
  takes: { repo: Repository, mailer: SmtpMailer, audit: { token: Mailer, optional: true } },
  offers: { users: Users, "billing.mailer": [Mailer, SmtpMailer, SYMBOL], pending: Mailer, repo: Repository },
  request: { scope: Visit, values: (request: { user: string }) => ({ user: request.user }) },
});
Module({ imports: [services, mount(App)], exports: [services] });
mount(App, {
  takes: { repo: REPOSITORY, mailer: SYMBOL, users: ANY },
  offers: { billing: ANY, audit: "audit" },
});

// @ts-expect-error There is no such member.
mount(App, { takes: { mail: Mailer } });
// @ts-expect-error A repository is no mailer.
mount(App, { takes: { mailer: Repository } });
// @ts-expect-error The same holds for an optional take.
mount(App, { takes: { audit: { token: Repository, optional: true } } });
// @ts-expect-error There is no such member.
mount(App, { offers: { user: Users } });
// @ts-expect-error There is no such path.
mount(App, { offers: { "billing.mail": Mailer } });
// @ts-expect-error Not every mailer has a host.
mount(App, { offers: { mailer: SmtpMailer } });
// @ts-expect-error The same holds for an alias.
mount(App, { offers: { mailer: [Mailer, SmtpMailer] } });
// @ts-expect-error A user is a string.
mount(App, { request: { scope: Visit, values: () => ({ user: 1 }) } });
