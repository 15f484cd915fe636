import { Dependencies, forwardRef, Inject, Injectable, Module, Scope } from "@nestjs/common";
import { LazyModuleLoader } from "@nestjs/core";
import { expect } from "chai";
import { cached, component, type Lookup, module as diModule, type Transient } from "reactor-di";
import { mount } from "reactor-di/nest";
import { boot, failureOf, globally, nestModule, turns } from "./apps.js";

/** A provider that Nest needs several turns of the event loop to build. */
const slow = (provide, inject, make) => ({
  provide,
  inject,
  useFactory: (...values) => turns(5).then(() => make(...values)),
});

export function describeWiring() {
  it("takes and offers by class, string and symbol", async () => {
    const [PORT, USERS] = [Symbol("port"), Symbol("users")];
    class Db {}
    @component
    class Users {
      declare port: number;
      constructor(
        readonly db: Db,
        readonly host: string,
      ) {}
    }
    @diModule("not_thread_safe")
    class App {
      declare db: Lookup<Db>;
      declare host: string;
      declare port: number;
      declare users: Users;
      version = 0;
    }
    @Dependencies(Users, USERS, "version")
    class Desk {
      constructor(...values) {
        this.values = values;
      }
    }
    const services = mount(App, {
      imports: [nestModule({ providers: [Db], exports: [Db] })],
      providers: [{ provide: PORT, useValue: 0 }],
      takes: { db: Db, host: "host", port: PORT },
      offers: { users: [Users, USERS], version: "version" },
    });
    const feature = nestModule({ imports: [services], exports: [services] });
    const app = await boot({
      imports: [feature, globally(slow("host", [], () => "here"))],
      providers: [Desk],
    });
    const { users } = app.get(App);
    expect(app.get(Desk).values).to.have.ordered.members([users, users, 0]);
    expect([users.db, users.host, users.port]).to.have.ordered.members([app.get(Db), "here", 0]);
  });

  it("leaves a member as it is if an optional take is absent", async () => {
    @diModule("not_thread_safe")
    class App {
      declare audit?: object;
      retries = 3;
      limit = 1;
    }
    const optional = (token) => ({ token, optional: true });
    const takes = { audit: optional("audit"), retries: optional("retries"), limit: optional("limit") };
    const app = await boot({ imports: [mount(App, { takes }), globally({ provide: "limit", useValue: 9 })] });
    expect(app.get(App)).to.include({ audit: undefined, retries: 3, limit: 9 });
  });

  it("offers a nested module's member, an awaited value and a transient", async () => {
    class Invoices {}
    class Ticket {}
    @diModule("not_thread_safe")
    class Billing {
      declare invoices: Invoices;
    }
    @diModule("not_thread_safe")
    class App {
      declare billing: Billing;
      declare ticket: Transient<Ticket>;
      @cached({ awaited: true }) get secret() {
        return turns(2).then(() => "hush");
      }
    }
    const consumer = (provide) => ({ provide, inject: ["invoices", "secret", Ticket], useFactory: Array.of });
    const offers = { "billing.invoices": "invoices", secret: "secret", ticket: Ticket };
    const app = await boot({ imports: [mount(App, { offers })], providers: [consumer("a"), consumer("b")] });
    const [invoices, secret, ticket] = app.get("a");
    expect([invoices, secret]).to.have.ordered.members([app.get(App).billing.invoices, "hush"]);
    expect(ticket).to.be.instanceOf(Ticket).and.not.equal(app.get("b")[2]);
    expect(await app.resolve(Ticket))
      .to.be.instanceOf(Ticket)
      .and.not.equal(ticket);
  });

  it("hides from Nest's classes what is not offered", async () => {
    class Users {}
    @diModule("not_thread_safe")
    class App {
      declare users: Users;
    }
    const providers = [{ provide: "desk", inject: [Users], useFactory: Array.of }];
    expect((await failureOf(boot({ imports: [mount(App)], providers }))).message).to.include("can't resolve");
  });

  it("builds each singleton once, after the awaited getters and the takes", async () => {
    const log = [];
    @component
    class Strategy {
      declare region: string;
      constructor() {
        log.push(`strategy in ${this.region}`);
      }
    }
    class Ticket {
      constructor() {
        log.push("ticket");
      }
    }
    @diModule("not_thread_safe")
    class App {
      declare region: string;
      declare strategy: Strategy;
      declare ticket: Transient<Ticket>;
      @cached({ awaited: true }) get db() {
        log.push("connecting");
        return turns(2).then(() => log.push(`db in ${this.region}`));
      }
    }
    await boot({ imports: [mount(App, { providers: [slow("r", [], () => "eu")], takes: { region: "r" } })] });
    expect(log).to.deep.equal(["connecting", "db in eu", "strategy in eu"]);
  });

  it("gives each application its own instance", async () => {
    class Users {}
    @diModule("not_thread_safe")
    class App {
      declare users: Users;
    }
    const imports = [mount(App)];
    const [first, second] = await Promise.all([boot({ imports }), boot({ imports })]);
    expect(first.get(Users)).to.equal(first.get(App).users).and.not.equal(second.get(Users));
  });

  it("boots a chain that crosses over four times, and builds each link once", async () => {
    const log = [];
    class Config {
      name = "config";
      constructor() {
        log.push("config");
      }
    }
    @component
    class Repo {
      constructor(db: string) {
        log.push((this.name = `repo(${db})`));
      }
    }
    @component
    class Orders {
      constructor(queue: string) {
        log.push(`orders(${queue})`);
      }
    }
    @diModule("not_thread_safe")
    class App {
      declare orders: Orders;
      declare queue: string;
      declare repo: Repo;
      declare db: string;
      declare config: Config;
    }
    const services = mount(App, {
      global: true,
      takes: { queue: "queue", db: "db" },
      offers: { config: Config, repo: Repo },
    });
    const db = globally(slow("db", [Config], ({ name }) => `db(${name})`));
    const queue = globally(slow("queue", [Repo], ({ name }) => `queue(${name})`));
    await boot({ imports: [services, db, queue] });
    expect(log).to.deep.equal(["config", "repo(db(config))", "orders(queue(repo(db(config))))"]);
  });

  it("boots a chain through awaited getters on both ends, and runs each once", async () => {
    const log = [];
    @component
    class Config {
      constructor(readonly secret: string) {}
    }
    @diModule("not_thread_safe")
    class App {
      declare db: string;
      declare config: Config;
      @cached({ awaited: true }) get schema() {
        log.push("migrating");
        return turns(1).then(() => log.push(`migrated ${this.db}`));
      }
      @cached({ awaited: true }) get secret() {
        log.push("fetching");
        return turns(2).then(() => "hush");
      }
    }
    const providers = [slow("db", [Config], ({ secret }) => `db(${secret})`)];
    await boot({ imports: [mount(App, { providers, takes: { db: "db" } })] });
    expect(log).to.deep.equal(["fetching", "migrating", "migrated db(hush)"]);
  });

  it("runs an awaited getter again if it read a take too early", async () => {
    @diModule("not_thread_safe")
    class App {
      declare queue: string;
      declare db: string;
      config = "config";
      @cached({ awaited: true }) get schema() {
        return turns(1).then(() => `schema(${this.db})`);
      }
    }
    const providers = [
      ["queue", "schema"],
      ["db", "config"],
    ].map(([name, need]) => slow(name, [need], (value) => `${name}(${value})`));
    const [takes, offers] = [
      { queue: "queue", db: "db" },
      { schema: "schema", config: "config" },
    ];
    const app = await boot({ imports: [mount(App, { providers, takes, offers })] });
    expect(app.get(App).queue).to.equal("queue(schema(db(config)))");
  });

  it("boots a chain through a property that Nest looks up late", async () => {
    class Config {}
    @Dependencies("slow")
    class Db {}
    // As a decorator, Nest's own would not work under Babel.
    Inject(Config)(Db.prototype, "config");
    @diModule("not_thread_safe")
    class App {
      declare db: Lookup<Db>;
      declare config: Config;
    }
    const providers = [Db, slow("slow", [], () => 1)];
    const app = await boot({ imports: [mount(App, { providers, takes: { db: Db } })] });
    expect(app.get(App).db.config).to.equal(app.get(App).config);
  });

  it("boots a chain through a transient of Nest's", async () => {
    class Config {}
    @Injectable({ scope: Scope.TRANSIENT })
    @Dependencies(Config)
    class Log {
      constructor(readonly config) {}
    }
    @diModule("not_thread_safe")
    class App {
      declare log: Lookup<Log>;
      declare config: Config;
    }
    const app = await boot({ imports: [mount(App, { providers: [Log], takes: { log: Log } })] });
    expect(app.get(App).log.config).to.equal(app.get(App).config);
  });

  it("closes a cycle between two mounts with a field, and keeps a third waiting", async () => {
    const log = [];
    @component
    class Users {
      declare auth: Auth;
    }
    @component
    class Auth {
      constructor(readonly users: Users) {}
    }
    @component
    class Reports {
      declare auth: Auth;
      constructor() {
        log.push("reports");
        this.seen = this.auth;
      }
    }
    @diModule("not_thread_safe")
    class UsersServices {
      declare auth: Lookup<Auth>;
      declare users: Users;
    }
    @diModule("not_thread_safe")
    class AuthServices {
      declare users: Lookup<Users>;
      declare auth: Auth;
    }
    @diModule("not_thread_safe")
    class ReportServices {
      declare auth: Lookup<Auth>;
      declare reports: Reports;
    }
    @diModule("not_thread_safe")
    class AdminServices {
      declare reports: Lookup<Reports>;
    }
    const users = mount(UsersServices, {
      imports: [forwardRef(() => AuthModule)],
      takes: { auth: Auth },
      offers: { users: Users },
    });
    const auth = mount(AuthServices, { imports: [users], takes: { users: Users }, offers: { auth: Auth } });
    @Module({ imports: [auth], exports: [auth] })
    class AuthModule {}
    const reports = mount(ReportServices, {
      imports: [auth],
      takes: { auth: Auth },
      offers: { reports: Reports },
    });
    const app = await boot({
      imports: [mount(AdminServices, { imports: [reports], takes: { reports: Reports } })],
    });
    expect(app.get(Users).auth.users).to.equal(app.get(Users));
    expect(app.get(Reports).seen).to.equal(app.get(Auth));
    expect(log).to.deep.equal(["reports"]);
  });

  it("works in a module that Nest loads lazily", async () => {
    @component
    class Users {
      constructor(readonly host: string) {}
    }
    @diModule("not_thread_safe")
    class App {
      declare host: string;
      declare users: Users;
    }
    const app = await boot({ imports: [globally({ provide: "host", useValue: "here" })] });
    const loaded = await app.get(LazyModuleLoader).load(() => mount(App, { takes: { host: "host" } }));
    expect(loaded.get(Users).host).to.equal("here");
  });

  it("does not wait for a cached promise that nobody in Nest can ask for", async () => {
    @diModule("not_thread_safe")
    class App {
      @cached({ dispose: false }) get serving() {
        return new Promise(() => {});
      }
    }
    expect((await boot({ imports: [mount(App)] })).get(App)).to.be.instanceOf(App);
  });
}
