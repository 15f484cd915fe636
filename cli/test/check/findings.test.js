import { expect } from "chai";
import { about, DI, expectMarked } from "../run.js";

describe("check finds", () => {
  it("a field or parameter that nothing provides, through re-exports, aliases, inheritance and nesting", async () => {
    const findings = await expectMarked(
      {
        "src/parts/base.ts": `${DI}
          @component export abstract class Base {
            declare protected _databse: string; // error MISSING
          }`,
        "src/parts/repository.ts": `${DI}
          import { Base } from "./base.js";
          @component export default class Repository extends Base {
            declare region: string;
            declare replica: Lookup<string, "mirror">; // error MISSING
            cache?: string;
            constructor(
              table: string,
              tabel: string, // error MISSING
              size = 1,
            ) { super(); }
          }`,
        "src/parts/index.ts": `export { default as Store } from "./repository.js";`,
        "src/orders.ts": `${DI}
          import type { Store } from "@/parts/index.js";
          @module export class Orders { declare repository: Store; table = "orders"; replica = ""; }`,
        "src/app.ts": `${DI}
          import * as orders from "./orders.js";
          @module export class App { declare orders: orders.Orders; database = "db"; region = "north"; }`,
        "src/main.ts": `import { App } from "./app.js"; new App();`,
      },
      { paths: { "@/*": ["./src/*"] } },
    );
    expect(findings[0]).to.deep.include({
      message: "Nothing provides Repository._databse.",
      path: ["App.orders", "Orders.repository", "Repository._databse"],
      notes: ["no _databse or databse on Orders", "no _databse or databse on App; did you mean database?"],
      remedy: "Rename it to _database, if that is what you mean.",
    });
    expect(about(findings, "tabel").notes[0]).to.equal("no tabel on Orders; did you mean table?");
  });

  it("a module's own field that no creation gives", async () => {
    await expectMarked({
      "modules.ts": `${DI}
        @module export class App {
          declare port: number;
          declare host: string; // error MISSING
        }
        @module export class Scope {
          declare user: string;
          declare port: number;
          declare locale: string; // error MISSING
        }
        @component export class Job {
          declare queue: string; // error MISSING
          constructor(
            id: number,
            attempt: number, // error MISSING
          ) {}
        }`,
      "main.ts": `import * as di from "reactor-di";
        import { createScope as open } from "reactor-di";
        import { App, Job, Scope } from "./modules.js";
        const app = di.create(App, { port: 80 });
        const user = "guest";
        di.build(open(app, Scope, { user }), Job, 1);`,
    });
  });

  it("a forwarded name that the base lacks, in a mixin too", async () => {
    const findings = await expectMarked({
      "settings.ts": `export const read = () => ({ timeout: 1 });
        export type Settings = ReturnType<typeof read>;`,
      "client.ts": `${DI}
        import type { Settings } from "./settings.js";
        @lawOfDemeter("_settings") class Root {
          declare private _settings: Settings;
          declare private _timeuot: number; // error MISSING
        }
        function timed<Base extends new (...args: any[]) => object>(base: Base) {
          @component class Timed extends base {
            declare _timeout: number;
            declare clock: Date; // error MISSING
          }
          return Timed;
        }
        export class Client extends timed(Root) {}`,
      "main.ts": `${DI}
        import { Client } from "./client.js";
        import { read } from "./settings.js";
        @module class App { settings = read(); declare client: Client; }
        new App();`,
    });
    expect(findings[0].notes[0]).to.equal("no timeuot on _settings; did you mean timeout?");
  });

  it("what one of a module's two owners lacks", async () => {
    const [finding] = await expectMarked({
      "feature.ts": `${DI}
        @module export class Feature {
          declare region: string; // error MISSING
        }`,
      "main.ts": `${DI}
        import { Feature } from "./feature.js";
        @module class Web { declare feature: Feature; region = "north"; }
        @module class Batch { declare feature: Feature; }
        new Web(); new Batch();`,
    });
    expect(finding.path).to.deep.equal(["Batch.feature", "Feature.region"]);
  });

  it("a missing field although a test assigns it on an object of its own", async () => {
    await expectMarked({
      "app.ts": `${DI}
        @component export class Footer {
          declare clock: Date; // error MISSING
        }
        @module export class App { declare footer: Footer; }
        new App();`,
      "footer.test.ts": `import { Footer } from "./app.js";
        let footer: Footer;
        footer = new Footer();
        footer.clock = new Date();
        class Other { clock?: Date; start() { this.clock = new Date(); } }`,
    });
  });

  it("a provided or forwarded value of the wrong type", async () => {
    const findings = await expectMarked({
      "parts.ts": `export class Db { query() {} }
        export class Replica extends Db { lag = 0; }
        export class Box<T> { item?: T; }
        export class Config { port = "80"; }`,
      "service.ts": `${DI}
        import type { Box, Config, Db, Replica } from "./parts.js";
        @lawOfDemeter("_config") export class Service<T> {
          declare _config: Config;
          declare _port: number; // error TYPE_MISMATCH
          declare db: Replica; // error TYPE_MISMATCH
          declare box: Box<string>; // error TYPE_MISMATCH
          declare later: Db; // error TYPE_MISMATCH
          declare token: string; // error TYPE_MISMATCH
          declare mode: "fast" | "slow"; // warning TYPE_MISMATCH
          declare limit: T; // error TYPE_MISMATCH
          constructor(
            name: number, // error TYPE_MISMATCH
          ) {}
        }`,
      "main.ts": `${DI}
        import { Box, Config, Db } from "./parts.js";
        import { Service } from "./service.js";
        @module class App {
          declare config: Config;
          declare db: Db;
          declare box: Box<number>;
          declare service: Service<string>;
          token: string | undefined = undefined;
          mode = "fast";
          limit = 1;
          name = "app";
          @cached get later() { return Promise.resolve(new Db()); }
        }
        new App();`,
    });
    expect(findings[0].message).to.equal(
      "_config.port has the type string, which does not fit Service._port: number.",
    );
    expect(about(findings, "App.later").remedy).to.equal(
      "Mark App.later as @cached({ awaited: true }) and await start() on the module, or declare later as Promise<Db>.",
    );
  });

  it("a base that does not exist, and a name that both a base and an owner have", async () => {
    const findings = await expectMarked({
      "config.ts": `export class Config { host = ""; port = 1; }`,
      "services.ts": `${DI}
        import type { Config } from "./config.js";
        @lawOfDemeter("_confg") // error UNKNOWN_BASE
        export class Slip { declare _config: Config; declare _port: number; }
        @lawOfDemeter("_config") export class Both {
          declare _config: Config;
          declare _host: string; // warning AMBIGUOUS
          declare _port: number;
        }`,
      "main.ts": `${DI}
        import { Config } from "./config.js";
        import { Both, Slip } from "./services.js";
        @module class App { declare config: Config; declare slip: Slip; declare both: Both; host = ""; }
        new App();`,
    });
    expect(findings[0].notes).to.deep.equal(["did you mean _config?"]);
    expect(findings[1].message).to.equal("Both._host is forwarded from _config.host, which hides App.host.");
  });

  it("a provider whose type is an interface, an alias or an abstract class", async () => {
    await expectMarked({
      "types.ts": `export interface Store {}
        export class Disk {}
        export type Alias = Disk;
        export abstract class Mail {}
        export enum Level { Low }`,
      "erased.ts": `export type { Disk } from "./types.js";`,
      "library.d.ts": `export interface Options {} export declare abstract class Transport {}`,
      "main.ts": `${DI}
        import type { Alias, Disk, Level, Mail, Store } from "./types.js";
        import type { Disk as Erased } from "./erased.js";
        import type { Options, Transport } from "./library.js";
        @module class App {
          declare store: Store; // error NOT_A_CLASS
          declare alias: Alias; // error NOT_A_CLASS
          declare level: Level; // error NOT_A_CLASS
          declare erased: Erased; // error NOT_A_CLASS
          declare options: Options; // error NOT_A_CLASS
          declare wrongly: Make<object, Store>; // error NOT_A_CLASS
          declare mail: Mail; // error ABSTRACT_CLASS
          declare transport: Transport; // error ABSTRACT_CLASS
          declare made: Make<Store, Disk>;
        }
        new App();`,
    });
  });

  it("a destructured parameter, which no module fills", async () => {
    await expectMarked({
      "main.ts": `${DI}
        @component class Needy { constructor({ host }: { host: string }) {} }
        @component class Content { constructor({ host } = { host: "" }) {} }
        @module class App {
          declare needy: Needy; // error MISSING
          declare content: Content;
          host = "";
        }
        new App();`,
    });
  });

  it("a class that needs wiring and lacks @component", async () => {
    const findings = await expectMarked({
      "base.ts": `export class Base { declare host: string; }
        export class Needy { constructor(host: string) {} }`,
      "parts.ts": `import { Base, Needy } from "./base.js";
        export class Declared { declare other: string; }
        export class Definite { host!: string; }
        export class Heir extends Base {}
        export class NeedyHeir extends Needy {}
        export class Hydrated { id!: number; }`,
      "main.ts": `${DI}
        import { Declared, Definite, Heir, Hydrated, NeedyHeir } from "./parts.js";
        class Near { constructor(host: string) {} }
        @module class App {
          declare declared: Declared; // error NOT_A_COMPONENT
          declare definite: Definite; // error NOT_A_COMPONENT
          declare heir: Heir; // error NOT_A_COMPONENT
          declare needy: NeedyHeir; // error NOT_A_COMPONENT
          declare near: Near; // error NOT_A_COMPONENT
          declare hydrated: Hydrated;
          host = "";
        }
        new App();`,
    });
    expect(about(findings, "App.needy").remedy).to.equal(
      "Add @component to Needy, or build it in a @cached getter.",
    );
  });

  it("a cycle through constructors, field initializers and getters", async () => {
    const findings = await expectMarked({
      "hen.ts": `${DI}
        import type { Egg } from "./egg.js";
        @component export class Hen { constructor(egg: Egg) {} }
        @component export class Left { declare right: { size: number }; size = this.measure(); measure() { return this.right.size; } }
        @component export class Lazy { declare deep: unknown; }`,
      "egg.ts": `${DI}
        import type { Hen, Lazy } from "./hen.js";
        @component export class Egg { declare hen: Hen; copy = this.hen; }
        @component export class Deep { constructor(private lazy: Lazy) { this.lazy.deep; } }`,
      "main.ts": `${DI}
        import { Hen, Lazy, Left } from "./hen.js";
        import { Deep, Egg } from "./egg.js";
        @module(CachingStrategy.NOT_THREAD_SAFE) class App {
          declare hen: Hen; // error CYCLE
          declare egg: Egg;
          declare left: Left; // error CYCLE
          @cached get right(): { size: number } { return { size: this.left.size }; }
          declare deep: Deep; // error CYCLE
          declare lazy: Lazy;
        }
        new App();`,
    });
    expect(findings.map(({ message }) => message.split(": ")[1])).to.deep.equal([
      "App.hen -> App.egg -> App.hen.",
      "App.left -> Left.measure -> App.right -> App.left.",
      "App.deep -> App.deep.",
    ]);
  });

  it("a cycle of 5,000 constructors, from one file that exports them all", async () => {
    const indexes = Array.from({ length: 5000 }, (_, index) => index);
    await expectMarked({
      "parts.ts": `${DI}\n${indexes.map((i) => `@component export class C${i} { constructor(c${(i + 1) % 5000}: unknown) {} }`).join("\n")}`,
      "main.ts": `${DI}
        import * as parts from "./parts.js";
        @module class App {
          ${indexes.map((i) => `declare c${i}: parts.C${i};${i === 0 ? " // error CYCLE" : ""}`).join("\n")}
        }`,
    });
  });

  it("an app-wide component that asks for what only a scope has", async () => {
    const [finding] = await expectMarked({
      "audit.ts": `${DI}
        @component export class Audit {
          declare user: string; // error SCOPE_ONLY
          locale?: string; // warning SCOPE_ONLY
        }`,
      "modules.ts": `${DI}
        import { Audit } from "./audit.js";
        @module export class App { declare audit: Audit; }
        @module export class Visit { declare user: string; locale = "en"; declare own: Audit; }`,
      "main.ts": `${DI}
        import { App, Visit } from "./modules.js";
        export const handle = (app: App) => createScope(app, Visit, { user: "guest" });
        handle(new App());`,
    });
    expect(finding.message).to.equal(
      "Only the scope Visit provides Audit.user, and a component of App cannot inject from a scope.",
    );
    expect(finding.remedy).to.equal(
      "Let Visit build Audit, declare it as Current<Type> and enter the scope with within(), or pass the value to the method that needs it.",
    );
  });

  it("state that cannot be shared between threads, in a shared module", async () => {
    const findings = await expectMarked(
      {
        "parts.ts": `${DI}
          import { Socket } from "node:net";
          class Helper { help() {} }
          export class Index {
            words = new Map<string, number[]>();
            counts = new Int32Array(4);
            made = new Date();
            format = (word: string) => word; // error UNSHAREABLE
            #secret = 1; // error UNSHAREABLE
            link = { socket: new Socket() }; // error UNSHAREABLE
            helper = new Helper(); // error UNSHAREABLE
            listeners: (() => void)[] = []; // warning UNSHAREABLE
            find() { return this.#secret; }
          }
          export class Connection { onData = () => {}; }
          @component export class Search { declare index: Index; constructor(private connection: Connection) {} }`,
        "app.ts": `${DI}
          import { Connection, Index, Search } from "./parts.js";
          @module(CachingStrategy.THREAD_SAFE) export class App {
            declare index: Index;
            declare search: Search;
            declare connection: Local<Connection>;
            declare fresh: Transient<Connection>;
            name = "app";
            cache = new WeakMap<object, string>(); // error UNSHAREABLE
            @cached get url() { return new URL("https://example.com"); } // error UNSHAREABLE
            @cached get own(): Local<Set<symbol>> { return new Set(); }
            @cached get rows() { return Promise.resolve([{ id: 1 }]); }
          }
          @module(CachingStrategy.THREAD_SAFE) export class Unshared { declare connection: Connection; }`,
        "main.ts": `import { share } from "reactor-di/threads";
          import { App, Unshared } from "./app.js";
          share(new App());
          new Unshared();`,
      },
      { types: ["node"] },
    );
    expect(about(findings, "Index.link")).to.deep.include({
      message: "Index.link.socket is an instance of Socket, which cannot be shared between threads.",
      path: ["App.index", "Index.link"],
      remedy: "Declare App.index as Local<Index>, or keep only data in Index.",
    });
  });

  it("what the plugins refuse, and mistakes behind a file that re-exports the decorators", async () => {
    await expectMarked({
      "di.ts": `export * from "reactor-di";`,
      "other.ts": `export const component = (_type: unknown, _context: unknown) => {};`,
      "foreign.ts": `import { component } from "./other.js";
        @component export class Foreign { declare absent: string; }`,
      "main.ts": `import { component, create, module, type Lookup } from "./di.js";
        import { Foreign } from "./foreign.js";
        @component class Service {
          declare host: Lookup<string, "address">; // error MISSING
          #port!: number; // error PRIVATE_OPEN_FIELD
        }
        @module class App { declare service: Service; declare foreign: Foreign; host = ""; }
        create(App);`,
    });
  });

  it("the right place after a byte-order mark, CRLF and wide characters", async () => {
    const [finding] = await expectMarked({
      "part.ts": `export default class { constructor(size: number) {} }`,
      "main.ts": `\uFEFF/* 𠮷é */ import { create, module } from "reactor-di";\r
import Part from "./part.js";\r
@module class App { /* 𠮷 */ declare part: Part; declare "größe": number; } // error NOT_A_COMPONENT\r
create(App, { größe: 1 });`,
    });
    expect(finding.column).to.equal(38);
  });

  it("mistakes in a module that nothing creates: as errors, but in a library as warnings", async () => {
    const files = (severity) => ({
      "types.ts": `export interface Store {}`,
      "feature.ts": `${DI}
        import type { Store } from "./types.js";
        @component class Service {
          declare logger: string; // ${severity} MISSING
          declare clock: Date;
        }
        @module export class Feature {
          declare service: Service;
          declare clock: Date;
          declare store: Store; // ${severity} NOT_A_CLASS
        }`,
    });
    await expectMarked(files("error"));
    await expectMarked({ ...files("warning"), "package.json": `{ "exports": "./feature.js" }` });
  });
});
