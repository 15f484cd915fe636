import { Dependencies, Injectable, Scope } from "@nestjs/common";
import { expect } from "chai";
import { cached, component, type Lookup, module as diModule } from "reactor-di";
import { mount } from "reactor-di/nest";
import { boot, failureOf, turns } from "./apps.js";

export function describeMistakes() {
  class Db {}
  @component
  class Users {
    constructor(readonly db: Db) {}
  }
  @diModule("not_thread_safe")
  class App {
    declare db: Lookup<Db>;
    declare users: Users;
  }
  const bootFailure = (Module, options) => failureOf(boot({ imports: [mount(Module, options)] }));

  it("names the whole path if constructors on the two sides need each other", async () => {
    @Dependencies(Users)
    class Audit {}
    @Dependencies(Audit)
    class AuditedDb {}
    const error = await bootFailure(App, { providers: [Audit, AuditedDb], takes: { db: AuditedDb } });
    expect(error.code).to.equal("CYCLE");
    expect(error.message).to.include("App.users -> App.db -> AuditedDb -> Audit -> App.users");
  });

  it("finds such a cycle through an awaited getter", async () => {
    @diModule("not_thread_safe")
    class Slow {
      declare db: string;
      @cached({ awaited: true }) get secret() {
        return turns(1).then(() => this.db);
      }
    }
    const providers = [{ provide: "db", inject: ["secret"], useFactory: String }];
    const error = await bootFailure(Slow, { providers, takes: { db: "db" }, offers: { secret: "secret" } });
    expect(error.message).to.include("Slow.secret -> Slow.db -> db -> Slow.secret");
  });

  it("says so if Nest's constructor uses a field whose value is still to come", async () => {
    @component
    class Lazy {
      declare db: Db;
    }
    @diModule("not_thread_safe")
    class Early {
      declare db: Lookup<Db>;
      declare lazy: Lazy;
    }
    const providers = [{ provide: Db, inject: [Lazy], useFactory: (lazy) => lazy.db }];
    const error = await bootFailure(Early, { providers, takes: { db: Db } });
    expect(error.code).to.equal("NOT_STARTED");
    expect(error.message).to.include("Early.db comes from Nest");
  });

  it("lets Nest name a take that nothing provides", async () => {
    const { message } = await bootFailure(App, { takes: { db: Db } });
    expect(message).to.include("App.db").and.include("argument Db").and.include("mount(App)");
  });

  it("fails the boot if an input is not taken", async () => {
    expect((await bootFailure(App)).code).to.equal("MISSING");
  });

  for (const options of [{ takes: { dv: Db } }, { takes: { db: Db }, offers: { user: "users" } }]) {
    it(`fails the boot for a name in ${Object.keys(options).at(-1)} that the module lacks`, async () => {
      const error = await bootFailure(App, { providers: [Db], ...options });
      expect(error.code).to.equal("MISSING");
      expect(error.message).to.match(/App has no member (dv; did you mean db|user; did you mean users)/);
    });
  }

  it("refuses a take that depends on the request", async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Tenant {}
    @Dependencies(Tenant)
    class TenantDb {}
    for (const db of [Tenant, TenantDb]) {
      const { message } = await bootFailure(App, { providers: [Tenant, TenantDb], takes: { db } });
      expect(message).to.include("App.db is request-scoped in Nest");
    }
  });

  it("fails the boot with a constructor's own error, after finalizing what was built", async () => {
    const [failure, log] = [new Error("No."), []];
    class Broken {
      constructor() {
        throw failure;
      }
    }
    @diModule("not_thread_safe")
    class Doomed {
      @cached({ awaited: true, dispose: () => turns(2).then(() => log.push("closed")) }) get db() {
        return Promise.resolve({});
      }
      declare broken: Broken;
    }
    expect(await bootFailure(Doomed)).to.equal(failure);
    expect(log).to.deep.equal(["closed"]);
  });

  it("fails the boot with the error of Nest's provider", async () => {
    const failure = new Error("No.");
    const providers = [{ provide: Db, useFactory: () => turns(3).then(() => Promise.reject(failure)) }];
    expect(await bootFailure(App, { providers, takes: { db: Db } })).to.equal(failure);
  });

  @diModule("not_thread_safe")
  class Hasty {
    declare late: Late;
  }
  let hastyError;
  try {
    mount(Hasty);
  } catch (error) {
    hastyError = error;
  }
  class Late {}
  it("refuses a provider whose class is not defined yet", () => {
    expect(hastyError.message).to.include("Hasty.late is no class when mount() is called");
  });

  for (const [args, message] of [
    [[undefined], "mount"],
    [[Users], "mount needs a module, and Users is none"],
    [[App, null], "The options of mount(App) must be an object"],
    [[App, { take: {} }], 'have no key "take". They are: takes, offers'],
    [[App, { imports: Db }], "imports of mount(App) must be an array"],
    [[App, { takes: [Db] }], "The takes of mount(App) must be an object"],
    [[App, { takes: { db: undefined } }], "takes.db of mount(App) needs a token"],
    [[App, { takes: { db: { token: Db, required: true } } }], 'have no key "required"'],
    [[App, { offers: { users: [] } }], "offers.users of mount(App) needs a token"],
    [[App, { providers: [undefined] }], "two files import each other"],
    [
      [App, { takes: { db: Db }, offers: { users: Db } }],
      "takes.db and offers.users of mount(App) have the same token",
    ],
    [[App, { providers: [Users], offers: { users: Users } }], "providers[0] and offers.users"],
    [[App, { request: { scope: Db } }], "request.scope of mount(App) needs a module"],
    [[App, { request: { scope: App, values: {} } }], "request.values of mount(App) must be a function"],
  ]) {
    it(`refuses bad arguments: ${message}`, () => {
      expect(() => mount(...args))
        .to.throw(message)
        .that.has.property("code")
        .oneOf(["INVALID_ARGUMENT", "NOT_A_CLASS"]);
    });
  }
}
