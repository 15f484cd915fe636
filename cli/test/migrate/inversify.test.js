import { expect } from "chai";
import { expectMigrated } from "./projects.js";

const VERSION_6 = { packages: { inversify: "inversify-6" } };

describe("migrate, from InversifyJS", () => {
  it("reads the methods of version 6", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, LazyServiceIdentifier, named, tagged, targetName } from "inversify"

export const TYPES = Object.freeze({ Tool: Symbol("Tool"), Size: "size", Maker: "maker" })
export interface Tool { name: string }
@injectable()
export class Saw implements Tool { name = "saw" }
@injectable()
export class Drill implements Tool { name = "drill" }
@injectable()
export class Bench {
    constructor(
        @inject(TYPES.Tool) @named("hand") readonly hand: Tool,
        @inject(TYPES.Tool) @tagged("powered", true) @targetName("power") readonly power: Tool,
        @inject(new LazyServiceIdentifier(() => TYPES.Size)) readonly size: number,
    ) {}
}
@injectable()
export class Shop { constructor(readonly bench: Bench) {} }
`,
        "container.ts": `import { Container, ContainerModule, type interfaces } from 'inversify'
import { Bench, Drill, Saw, type Tool, TYPES } from './parts.js'

const tools = new ContainerModule((bind: interfaces.Bind) => {
    bind<Tool>(TYPES.Tool).to(Saw).whenTargetNamed('hand')
    bind<Tool>(TYPES.Tool).to(Drill).inTransientScope().whenTargetTagged('powered', true)
})

const container = new Container({ defaultScope: 'Singleton' })
container.load(tools)
container.bind(TYPES.Size).toConstantValue(2)
container.bind(Bench).toSelf()
container.bind(TYPES.Maker).toFactory((context: interfaces.Context) => () => context.container.get(Bench))

export default container
`,
        "main.ts": `import container from "./container.js"
import { Bench, Shop, type Tool, TYPES } from "./parts.js"
const { hand, power, size } = container.resolve(Shop).bench
console.log(hand.name, power.name, size, hand === container.getNamed<Tool>(TYPES.Tool, "hand"))
console.log(power === container.getTagged(TYPES.Tool, "powered", true))
console.log(container.get<() => Bench>(TYPES.Maker)() === container.get(Bench))
`,
      },
      ["saw drill 2 true", "false", "true"],
      VERSION_6,
    );
    expect(after["container.ts"])
      .to.include("\n    declare handTool: Make<Tool, Saw>\n")
      .and.not.match(/;|"|inversify/);
  });

  it("converts a function that makes a container, and gives each call its own module", async () => {
    const after = await expectMigrated(
      {
        "container.ts": `import { Container, injectable } from "inversify";

@injectable()
export class Counter { count = 0; }

/** Makes all services. */
export function createContainer(): Container {
  const container = new Container();
  container.bind(Counter).toSelf().inSingletonScope();
  return container;
}
`,
        "main.ts": `import type { Container } from "inversify";
import { Counter, createContainer } from "./container.js";
function count(from: Container) { return ++from.get(Counter).count; }
const first = createContainer();
console.log(count(first), count(first), count(createContainer()), createContainer().get(Counter).count);
`,
      },
      ["1 2 1 0"],
    );
    expect(after["container.ts"]).to.include(
      "/** Makes all services. */\nexport function createContainer(): App {\n  const container = create(App);\n  return container;",
    );
  });

  it("keeps the module inside that function if it uses the function's parameters", async () => {
    const after = await expectMigrated(
      {
        "container.ts": `import { Container, inject, injectable } from "inversify";

@injectable()
export class Server { constructor(@inject("port") readonly port: number) {} }

export async function build(port: number): Promise<Container> {
  const container = new Container();
  container.bind<number>("port").toConstantValue(await Promise.resolve(port));
  container.bind(Server).toSelf();
  return container;
}
`,
        "main.ts": `import type { Container } from "inversify";
import { build, Server } from "./container.js";
let container: Container;
for (const port of [80, 443]) {
  container = await build(port);
  console.log((await container.getAsync(Server)).port);
}
`,
      },
      ["80", "443"],
    );
    expect(after["container.ts"]).to.include("export type App = Awaited<ReturnType<typeof build>>;");
  });

  it("converts bindings in another file, autobinding, and a child container", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable, preDestroy } from "inversify";
@injectable("Singleton")
export class Db {}
@injectable()
export class Session { @preDestroy() close() { console.log("session closed"); } }
@injectable()
export class Cart {
  constructor(@inject("user") readonly user: string, @inject("shop") readonly shop: string, readonly db: Db, readonly session: Session) {}
}
`,
        "container.ts": `import { Container } from "inversify";
export const container = new Container({ autobind: true });
`,
        "bindings.ts": `import { container } from "./container.js";
import { Cart, Db } from "./parts.js";
container.bind("shop").toConstantValue("corner");
container.bind(Cart).toSelf();
container.bind(Db).toSelf();
`,
        "main.ts": `import { Container } from "inversify";
import "./bindings.js";
import { container } from "./container.js";
import { Cart, Db, Session } from "./parts.js";
async function visit(user: string) {
  const request = new Container({ parent: container });
  request.bind("user").toConstantValue(user);
  request.bind(Session).toSelf().inSingletonScope();
  const cart = request.get(Cart);
  console.log(cart.user, cart.shop, cart.db === container.get(Db), cart.session === request.get(Cart).session);
  request.unbindAll();
  console.log("left");
}
await visit("a");
await visit("b");
`,
      },
      ["a corner true true", "session closed", "left", "b corner true true", "session closed", "left"],
    );
    expect(after.report).to.include("Remove inversify");
  });

  it("waits for asynchronous values in the order of their dependencies", async () => {
    await expectMigrated(
      {
        "main.ts": `import { Container, inject, injectable, postConstruct, preDestroy } from "inversify";
@injectable()
class Tables { constructor(@inject("db") readonly db: string[]) {} }
@injectable()
class Schema {
  constructor(readonly tables: Tables) {}
  @postConstruct() async migrate() { await null; this.tables.db.push("orders"); }
  @preDestroy() private drop() { console.log("dropped"); }
}
const container = new Container({ defaultScope: "Singleton" });
container.bind("db").toDynamicValue(() => Promise.resolve(["users"]));
container.bind(Tables).toSelf();
container.bind(Schema).toSelf().onDeactivation(() => console.log("deactivated"));
container.bind("count").toDynamicValue(async (context) => (await context.getAsync(Schema)).tables.db.length);
console.log(await container.getAsync<number>("count"), container.get(Tables).db);
await container.unbindAllAsync();
`,
      },
      ["2 [ 'users', 'orders' ]", "deactivated", "dropped"],
    );
  });

  it("does not start to call a dispose method that the container never called", async () => {
    await expectMigrated(
      {
        "main.ts": `import { Container, injectable } from "inversify";
@injectable()
class Lock { [Symbol.dispose]() { console.log("released"); } }
class Pool { end() { console.log("ended"); } }
const container = new Container();
container.bind(Lock).toSelf().inSingletonScope();
container.bind("other").toDynamicValue(() => new Lock()).inSingletonScope();
container.bind<Pool>("pool").toConstantValue(new Pool()).onDeactivation((pool) => pool.end());
console.log(!!container.get(Lock), !!container.get("other"), !!container.get("pool"));
await container.unbindAllAsync();
`,
      },
      ["true true true", "ended"],
    );
  });

  it("forwards to a container that a function makes and must keep, with several modules in one file", async () => {
    await expectMigrated(
      {
        "modules.ts": `import { ContainerModule, inject, injectable, optional } from "inversify";
@injectable()
export class Log { @inject("prefix") public prefix!: string; @inject("color") @optional() color?: string; }
@injectable()
export class Mail { constructor(@inject("driver") readonly driver: string, readonly log: Log) {} }

export const logging = new ContainerModule((options) => {
  options.bind("prefix").toConstantValue(["a", "b"].join(""));
  options.bind(Log).toSelf().inSingletonScope();
});
// Mail needs a driver.
export const mail = new ContainerModule(({ bind }) => { bind(Mail).toSelf(); });
`,
        "index.ts": `export { Log, logging, mail, Mail } from "./modules.js";\n`,
        "main.ts": `import { Container } from "inversify";
import { Log, logging, mail, Mail } from "./index.js";

function main(isLive: boolean) {
  const container = new Container();
  container.load(
    logging,
    mail,
  );
  if (isLive) container.bind("driver").toDynamicValue((context) => context.get(Log).prefix); // stays
  const { driver, log } = container.get(Mail);
  console.log(driver, log.color, log === container.get(Log));
}
main(true);
`,
      },
      ["ab undefined true"],
    );
  });

  it("leaves a class that inherits a hook, which this version does not call", async () => {
    await expectMigrated(
      {
        "main.ts": `import { Container, injectable, postConstruct } from "inversify";
@injectable()
class Base { isReady = false; @postConstruct() prepare() { this.isReady = true; } }
@injectable()
class Derived extends Base {}
const container = new Container();
container.bind(Derived).toSelf(); // stays
console.log(container.get(Derived).isReady);
`,
      },
      ["false"],
    );
  });

  it("leaves request scopes, conditions, activation handlers and what is bound again", async () => {
    const after = await expectMigrated(
      {
        "parts.ts": `import { inject, injectable } from "inversify";
@injectable()
export class Log {}
@injectable()
export class Work { constructor(readonly log: Log) {} }
@injectable()
export class Job { constructor(readonly first: Work, readonly second: Work, @inject("label") readonly label: string) {} }
@injectable()
export class Cache { isWarm = false; }
@injectable()
export class Page { constructor(readonly cache: Cache, @inject("clock") readonly clock: number) {} }
`,
        "container.ts": `import { Container, ContainerModule } from "inversify";
import { Cache, Job, Log, Page, Work } from "./parts.js";

export const jobs = new ContainerModule(({ bind }) => {
  bind(Log).toSelf().inSingletonScope();
  bind(Work).toSelf().inRequestScope(); // stays
  bind(Job).toSelf(); // stays
});

export const container = new Container();
container.load(jobs);
container.bind("label").toConstantValue("job").whenParentIs(Job); // stays
container.bind(Cache).toSelf().onActivation((_, cache) => Object.assign(cache, { isWarm: true })); // stays
container.bind("clock").toConstantValue(1);
container.bind(Page).toSelf();
`,
        "main.ts": `import { container } from "./container.js";
import { Job, Log, Page } from "./parts.js";
const job = container.get(Job);
console.log(job.first === job.second, job.first.log === container.get(Log), job.label, container.get(Page).cache.isWarm);
container.rebind("clock").toConstantValue(2); // stays
console.log(container.get(Page).clock);
`,
      },
      ["true true job true", "2"],
    );
    expect(after["main.ts"]).to.include("app.page.clock");
  });
});
