import { expect } from "chai";
import { about, DI, expectMarked, project, reportOn } from "../run.js";

const NEST = `${DI}
import { Inject, Injectable, Module, Optional, type INestApplication } from "@nestjs/common";
import { mount } from "reactor-di/nest";
@Injectable() class Config { port = 80; }`;

const OPTIONS = { experimentalDecorators: true, types: ["node"], skipLibCheck: true };

describe("check, on a module that is mounted in NestJS,", () => {
  it("takes each key of takes as provided, and reports a required input that is not one", async () => {
    const findings = await expectMarked(
      {
        "main.ts": `${NEST}
@component class Users {
  declare config: Config;
  declare mailer: string; // error MISSING
  constructor(@Inject("REPLICA") url: string, @Optional() audit?: string) {} // error OTHER_INJECTOR
}
@module("not_thread_safe") class Services {
  declare config: Lookup<Config>;
  declare url: string;
  declare audit?: string;
  declare secret: string; // error MISSING
  declare region: string; // error MISSING
  declare users: Eager<Users>;
  @cached({ awaited: true }) get pool() { return Promise.resolve(1); }
}
const services = mount(Services, {
  takes: { config: Config, url: "URL", audit: { token: "AUDIT", optional: true }, region: { token: "REGION", optional: true } },
  offers: { users: Users },
});
@Module({ imports: [services], exports: [services] }) export class AppModule {}
export const get = (app: INestApplication) => app.get(Services);`,
      },
      OPTIONS,
    );
    expect(about(findings, "Services.secret").remedy).to.include('Add secret to the "takes" of mount()');
  });

  it("follows the scope of a request, and a module's class that is only a token", async () => {
    const report = await reportOn(
      project(
        {
          "main.ts": `${NEST}
@component class Orders { declare user: Current<string>; declare tenant: Current<string>; }
@module("not_thread_safe") class Billing { declare key: string; }
@module("not_thread_safe") class Shop { declare orders: Orders; declare billing: Lookup<Billing>; }
@module("not_thread_safe") class Visit { declare user: string; declare locale: string; }
mount(Billing);
mount(Shop, { takes: { billing: Billing }, request: { scope: Visit, values: () => ({ user: "ada" }) } });`,
        },
        OPTIONS,
      ),
    );
    expect(report.findings.map(({ severity, message }) => `${severity}: ${message}`)).to.deep.equal([
      "error: Nothing provides Orders.tenant.",
      "error: Nothing provides Billing.key.",
      "error: Nothing provides Visit.locale.",
    ]);
    expect(report.unjudged).to.deep.equal([]);
  });
});
