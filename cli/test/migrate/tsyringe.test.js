import { expect } from "chai";
import { expectMigrated } from "./projects.js";

describe("migrate, from tsyringe", () => {
  it("writes a new file for the module if there are only decorators, and tells two classes of one name apart", async () => {
    const after = await expectMigrated(
      {
        "files/store.ts": `import { singleton } from "tsyringe";
@singleton()
export class Store { kind = "files"; }
`,
        "users/store.ts": `import * as di from "tsyringe";
@di.singleton()
export default class Store { kind = "users"; }
`,
        "backup.ts": `import { injectable as service } from "tsyringe";
import { Store as Files } from "./files/store.js";
import Users from "./users/store.js";
@service() export class Backup {
  declared!: string;
  untyped;
  #own?: number;
  constructor(readonly store: Users, readonly files: Files) {}
  own() { return this.#own; }
}
`,
        "main.ts": `import { container } from "tsyringe";
import { Backup } from "./backup.js";
const app = container.resolve(Backup);
console.log(app.store.kind, app.files.kind, app.declared, app.untyped, app.own(), app === container.resolve(Backup));
`,
      },
      ["users files undefined undefined undefined false"],
      { compilerOptions: { noImplicitAny: false, exactOptionalPropertyTypes: true } },
    );
    expect(after["app.module.ts"]).to.include("declare store: Store;").and.include("declare store2: Store2;");
    expect(after["backup.ts"]).to.include('readonly files: Lookup<Files, "store2">');
    expect(after["main.ts"]).to.include("const app = services.backup;");
  });

  it("converts a program of one file, where the last registration of a token wins", async () => {
    const after = await expectMigrated(
      {
        "main.ts": `import { container, inject, injectable, injectAll, singleton } from "tsyringe";

enum Tokens { Greeting }
const NAME = Symbol("name");
interface Voice { say(text: string): string }
class Loud { say() { return "LOUD"; } }
@injectable({ token: "Voice" })
class Quiet implements Voice { say(text: string) { return text; } }

@singleton()
class Greeter {
  constructor(
    @inject(Tokens.Greeting as never) readonly greeting: string,
    @inject(NAME) readonly who: string,
    @inject("Voice") readonly voice: Voice,
    @injectAll("Voice") readonly all: Voice[],
    @injectAll("Plugin", { isOptional: true }) readonly plugins: object[],
    @inject("Metrics", { isOptional: true }) readonly metrics: object,
    @inject("Retries", { isOptional: true }) readonly retries: number = 3,
  ) {}
}

let count = 1;
container.register(Tokens.Greeting as never, { useValue: \`Hello
  \${count}\` });
count++;
container.register(NAME, { /* a constant */ useValue: "world" });
container.register("Voice", Loud);
container.registerSingleton(Greeter);

const { greeting, who, all, plugins, metrics, retries } = container.resolve(Greeter);
console.log(JSON.stringify([greeting, who, all.map((each) => each.say("quiet")), plugins, metrics, retries]));
console.log(container.resolve<Voice>("Voice").say("quiet"), container.resolveAll<Voice>("Voice").length);
`,
      },
      ['["Hello\\n  1","world",["quiet","LOUD"],[],null,3]', "LOUD 2"],
      { compilerOptions: { noUnusedLocals: false } },
    );
    expect(after["main.ts"])
      .to.include("/* a constant */")
      .and.not.match(/tsyringe|Symbol\(/);
  });

  it("converts functions that register, and makes their values when they were called", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable } from "tsyringe";
export class Pool { constructor(readonly url: string | undefined) { console.log("pool for", url); } }
@injectable()
export class Repo { constructor(@inject("Pool") readonly pool: Pool) {} }
`,
        "storage.ts": `import type { DependencyContainer } from "tsyringe";
import { Pool } from "./parts.js";

export function registerStorage(target: DependencyContainer): void {
  target.register("Pool", { useValue: new Pool(process.env.URL) });
}
`,
        "setup.ts": `import { container } from "tsyringe";
import { Repo } from "./parts.js";
import { registerStorage } from "./storage.js";

export function setUp(): void {
  registerStorage(container);
  container.registerSingleton(Repo);
}
`,
        "main.ts": `import { container, type DependencyContainer } from "tsyringe";
import { Repo } from "./parts.js";
import { setUp } from "./setup.js";

function show(from: DependencyContainer) { console.log(from.resolve(Repo).pool.url); }

async function main() {
  process.env.URL = "db";
  setUp();
  console.log("set up");
  show(container);
}
await main();
`,
      },
      ["pool for db", "set up", "db"],
    );
    expect(after.report).to.include("Remove tsyringe");
  });

  it("leaves what it cannot convert in the container, and connects the two in both directions", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, Lifecycle, scoped, singleton } from "tsyringe";
export interface Mailer { send(): string }
@singleton()
export class Log { lines: string[] = []; }
@injectable()
export class Smtp implements Mailer { constructor(readonly log: Log) {} send() { this.log.lines.push("sent"); return "smtp"; } }
export class Silent implements Mailer { send() { return "silent"; } }
@singleton()
export class SignUp { constructor(@inject("Mailer") readonly mailer: Mailer, readonly log: Log) {} }
@scoped(Lifecycle.ResolutionScoped) // stays
export class Work {}
@injectable() // stays
export class Step { constructor(readonly work: Work) {} }
@injectable() // stays
export class Job { constructor(readonly first: Step, readonly second: Step) {} }
@injectable() // stays
export class Socket { constructor(readonly log: Log) {} dispose() { console.log("socket closed"); } }
@singleton()
export class Db { dispose() { console.log("db closed"); } }
@injectable()
export class Limits { constructor(@inject("Max") readonly max: number = 1) {} } // stays
`,
        "container.ts": `import { container } from "tsyringe";
import { Silent, Smtp } from "./parts.js";
container.register("Max", { useValue: 9 });
if (process.env.SILENT) container.register("Mailer", Silent); // stays
else container.register("Mailer", Smtp); // stays
`,
        "main.ts": `import "./container.js";
import { container } from "tsyringe";
import { Db, Job, Limits, SignUp, Socket } from "./parts.js";
const signUp = container.resolve(SignUp);
const job = container.resolve(Job);
console.log(signUp.mailer.send(), signUp.log.lines, job.first.work === job.second.work, container.resolve(Limits).max);
container.resolve(Db);
console.log(container.resolve(Socket).log === signUp.log);
await container.dispose();
`,
      },
      ["smtp [ 'sent' ] true 9", "true", "db closed", "socket closed"],
    );
    expect(after["container.ts"])
      .to.include('return container.resolve("Mailer");')
      .and.include("container.register(Log, { useFactory: () => app.log });");
    expect(after.report).to.include("Keep tsyringe");
  });

  it("makes no cycle of imports that could read the module before it exists", async () => {
    const after = await expectMigrated(
      {
        "log.ts": `import { container, singleton } from "tsyringe";
@singleton()
export class Format { prefix = ">"; }
@singleton()
export class Log { constructor(readonly format: Format) {} }
export const log = container.resolve(Log); // stays
`,
        "orders.ts": `import { container, injectable, singleton } from "tsyringe";
import { log } from "./log.js";
@singleton()
export class Stock { count = 0; }
@injectable()
export class Orders {
  place() { return log.format.prefix + ++container.resolve(Stock).count; } // stays
}
`,
        "container.ts": `import { container } from "tsyringe";
import { Orders } from "./orders.js";
container.registerSingleton("Orders", Orders);
`,
        "main.ts": `import { Stock, type Orders } from "./orders.js";
import "./container.js";
import { container } from "tsyringe";
console.log(container.resolve<Orders>("Orders").place(), container.resolve(Stock).count);
`,
      },
      [">1 1"],
    );
    expect(after["main.ts"]).to.include("app.orders.place(), app.stock.count");
  });

  it("builds a class of the entry file in place, which the module's file cannot import", async () => {
    const after = await expectMigrated(
      {
        "container.ts": `import { container } from "tsyringe";
container.register("port", { useValue: 80 });
export { container };
`,
        "main.ts": `import { inject, injectable } from "tsyringe";
import { container } from "./container.js";
@injectable()
class Server { constructor(@inject("port") readonly port: number) {} }
console.log(container.resolve(Server).port);
`,
      },
      ["80"],
    );
    expect(after["main.ts"]).to.include("build(app, Server).port");
    expect(after["container.ts"]).to.not.include("container");
  });

  it("keeps the container able to answer code that it is handed to", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, singleton } from "tsyringe";
@singleton()
export class Users { constructor(@inject("table") readonly table: string) {} }
@injectable()
export class UsersController { constructor(readonly users: Users) {} }
`,
        "container.ts": `import { container } from "tsyringe";
container.register("table", { useValue: "users" });
`,
        "main.ts": `import "./container.js";
import { container } from "tsyringe";
import { Users, UsersController } from "./parts.js";
const serve = (options: any) => options.controllers.map((type: any) => options.container.resolve(type));
const [controller] = serve({
  container, // stays
  controllers: [UsersController], // stays
});
console.log(controller.users === container.resolve(Users), controller.users.table);
`,
      },
      ["true users"],
    );
    expect(after["parts.ts"])
      .to.include("@component\nexport class Users ")
      .and.include("@injectable()\nexport class UsersController");
  });

  it("leaves a child container that is shared, with all that differs in it", async () => {
    await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, singleton } from "tsyringe";
@singleton()
export class Db {}
@injectable() // stays
export class Cart { constructor(@inject("user") readonly user: string, readonly db: Db) {} }
`,
        "main.ts": `import { container, type DependencyContainer } from "tsyringe";
import { Cart, Db } from "./parts.js";
function visit(user: string): { scope: DependencyContainer } {
  const scope = container.createChildContainer(); // stays
  scope.register("user", { useValue: user }); // stays
  return { scope };
}
const [first, second] = ["a", "b"].map((user) => visit(user).scope.resolve(Cart));
console.log(first!.user, second!.user, first!.db === container.resolve(Db));
`,
      },
      ["a b true"],
    );
  });

  it("gives a scope its own list, factory and instance of what is scoped to the container", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, injectAll, Lifecycle, scoped } from "tsyringe";
@scoped(Lifecycle.ContainerScoped)
export class Unit {}
@injectable()
export class Audit { constructor(@inject("user") readonly user: string) {} }
@injectable()
export class Page {
  constructor(@injectAll("Step") readonly steps: Audit[], @inject("title") readonly title: string, readonly unit: Unit) {}
}
`,
        "container.ts": `import { container } from "tsyringe";
import { Audit } from "./parts.js";
container.register("user", { useValue: "nobody" });
container.register("site", { useValue: "shop" });
container.register("Step", Audit);
container.register("title", { useFactory: (c) => \`\${c.resolve("site")} of \${c.resolve("user")}\` });
`,
        "main.ts": `import "./container.js";
import { container } from "tsyringe";
import { Page, Unit } from "./parts.js";
function render(user: string) {
  const child = container.createChildContainer();
  child.registerInstance("user", user);
  const page = child.resolve(Page);
  console.log(page.steps[0]!.user, page.title, page.unit === child.resolve(Unit), page.unit === container.resolve(Unit));
}
render("guest");
console.log(container.resolve(Page).title);
`,
      },
      ["guest shop of guest true false", "shop of nobody"],
    );
    expect(after["main.ts"]).to.include("createScope(app, RenderScope, { user })");
  });

  it("gives a factory in another module a new instance of a transient each time", async () => {
    await expectMigrated(
      {
        "ids.ts": `import { container } from "tsyringe";
container.register("label", { useFactory: (c) => \`#\${c.resolve<number>("next")}\` });
`,
        "container.ts": `import { container } from "tsyringe";
import "./ids.js";
let count = 0;
container.register("next", { useFactory: () => ++count });
`,
        "main.ts": `import "./container.js";
import { container } from "tsyringe";
console.log(container.resolve("label"), container.resolve("label"));
`,
      },
      ["#1 #2"],
    );
  });

  it("still runs a file that was imported only for the container", async () => {
    await expectMigrated(
      {
        "container.ts": `import { container } from "tsyringe";
if (!process.env.SILENT) container.register("volume", { useValue: 11 }); // stays
export { container };
`,
        "amp.ts": `import { inject, injectable } from "tsyringe";
@injectable()
export class Amp { constructor(@inject("volume") readonly volume: number) {} }
`,
        "main.ts": `import { container } from "./container.js";
import { Amp } from "./amp.js";
console.log(container.resolve(Amp).volume);
`,
      },
      ["11"],
    );
  });

  it("converts abstract tokens, generic and built-in classes, inherited clean-up, and factories with names", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { AsyncLocalStorage } from "node:async_hooks";
import { inject, injectable, singleton } from "tsyringe";
export abstract class Clock { abstract now(zone: string): number }
export class FixedClock extends Clock { now() { return 12; } }
@singleton()
export class Cache<Value> { values: Value[] = []; }
@injectable()
export class Worker {
  constructor(readonly clock: Clock, @inject(Cache.name) readonly cache: Cache<string>, readonly store: AsyncLocalStorage<string>) {}
  dispose() { console.log("stopped"); }
}
@singleton()
class NightWorker extends Worker { shift = "night"; }
export const makeWorkers = () => [NightWorker.name];
export { NightWorker as Night };
`,
        "container.ts": `import { AsyncLocalStorage } from "node:async_hooks";
import { container, instanceCachingFactory, type InjectionToken } from "tsyringe";
import { Cache, Clock, FixedClock, makeWorkers } from "./parts.js";
const OPTIONS = { retries: 3, mode: "fast" } as const;
container.registerSingleton(Clock as InjectionToken<Clock>, FixedClock);
container.registerSingleton(AsyncLocalStorage);
container.registerType(Cache.name, Cache as never);
container.register("workers", { useFactory: instanceCachingFactory(makeWorkers) });
container.register("options", { useValue: OPTIONS });
container.register("later", { async useFactory(c) { return c.resolve<typeof OPTIONS>("options").retries; } });
`,
        "main.ts": `import "./container.js";
import { container } from "tsyringe";
import * as parts from "./parts.js";
const { clock, cache, store, shift } = container.resolve(parts.Night);
console.log(clock.now("UTC"), cache.values, store.getStore(), shift, container.resolve("workers"));
console.log(container.resolve<parts.Clock>(parts.Clock as never).now("UTC"), await container.resolve<Promise<number>>("later"));
await container.dispose();
`,
      },
      ["12 [] undefined night [ 'NightWorker' ]", "12 3", "stopped"],
    );
    expect(after["container.ts"]).to.include("declare clock: Make<Clock, FixedClock>;");
  });

  it("changes nothing if a registration or a reset could affect any provider", async () => {
    const sources = {
      "main.ts": `import { container, singleton } from "tsyringe";
@singleton()
class Db {}
for (const [name, value] of Object.entries({ port: 80 })) container.register(name, { useValue: value }); // stays
const first = container.resolve(Db);
container.clearInstances(); // stays
console.log(first === container.resolve(Db));
`,
    };
    expect(await expectMigrated(sources, ["false"])).to.include(sources);
  });
});
