import { expect } from "chai";
import { about, DI, expectMarked } from "../run.js";

describe("check follows", () => {
  it("dotted paths, through modules and through plain values", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
        class Repo { find() {} }
        @component class Rent {
          declare repo: Lookup<Repo, "cars.repo">;
          declare deep: Lookup<number, "cars.parts.count">;
          declare url: Lookup<string, "config.db.url">;
          declare whole: Lookup<boolean, "config.db">;
          declare longest: Lookup<number, "cars.old.count">;
          declare loose: Lookup<string, "env.HOME">;
          declare absent?: Lookup<string, "cars.nothing">;
          declare tail: Lookup<Repo, "cars.rpeo">; // error MISSING
          declare head: Lookup<Repo, "cras.repo">; // error MISSING
          declare data: Lookup<string, "settings.mail.hots">; // error MISSING
          declare nowhere: Lookup<string, "billing.plan">; // error MISSING
          declare wrong: Lookup<string, "cars.repo">; // error TYPE_MISMATCH
          declare port: Lookup<number, "settings.mail.host">; // error TYPE_MISMATCH
          constructor(
            host: Lookup<string, "settings.mail.host">,
            other: Lookup<Repo, "cars.other">, // error MISSING
          ) {}
        }
        @module class Parts { count = 1; }
        @module class Cars { declare repo: Repo; declare parts: Parts; }
        @module class Rentals { declare rent: Rent; config = { db: 1 }; }
        @module class App {
          declare cars: Cars;
          declare rentals: Rentals;
          "config.db.url" = "";
          "config.db" = true;
          "cars.old" = { count: 1 };
          settings = { mail: { host: "" } };
          env: Record<string, string> = {};
        }
        new App();`,
    });
    const remedies = ["tail", "head", "data", "nowhere"].map(
      (name) => about(findings, `Rent.${name}`).remedy,
    );
    expect(remedies).to.deep.equal([
      `Ask for "cars.repo", if that is what you mean.`,
      `Ask for "cars.repo", if that is what you mean.`,
      `Ask for "settings.mail.host", if that is what you mean.`,
      "Declare billing on Rentals, or make the field optional.",
    ]);
    expect(about(findings, "Rent.data").notes).to.deep.equal([
      "no hots on settings.mail; did you mean host?",
    ]);
    expect(about(findings, "Rent.port").message).to.match(/^settings.mail.host has the type string/);
  });

  it("cycles through dotted paths", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
        @component class Hen { constructor(egg: Lookup<unknown, "right.egg">) {} }
        @component class Egg { constructor(hen: Lookup<unknown, "left.hen">) {} }
        @module class Left {
          declare hen: Hen; // error CYCLE
          declare name: Lookup<string, "right.name">; // error CYCLE
        }
        @module class Right { declare egg: Egg; declare name: Lookup<string, "left.name">; }
        @module class App { declare left: Left; declare right: Right; }
        new App();`,
    });
    expect(findings.map(({ message }) => message)).to.deep.equal([
      "Construction runs in a cycle: Left.hen -> Right.egg -> Left.hen.",
      "A Lookup path leads back to itself: Left.name -> Right.name -> Left.name.",
    ]);
  });

  it("each class of a list, unless the list is given or replaced", async () => {
    const findings = await expectMarked({
      "commands.ts": `${DI}
        export interface Command { run(): void }
        export abstract class Vague { run() {} }
        @component export class Play { declare player: string; run() {} }
        @component export class Skip { declare queue: string; run() {} } // error MISSING
        @component export class Unused { declare absent: string; run() {} }
        @component export class Help { constructor(commands: Command[]) {} run() {} }
        @component export class Bot { declare commands: Command[]; declare given: string; } // error TYPE_MISMATCH`,
      "main.ts": `${DI}
        import { Bot, type Command, Help, Play, Skip, Unused, Vague } from "./commands.js";
        @module class Base { declare replaced: Make<Command[], [Play, Unused]>; }
        @module class App extends Base {
          player = "";
          declare bot: Bot;
          declare replaced: Make<Command[], [Play]>;
          declare given: Make<Command[], [Unused, Vague]>;
          declare commands: Make<Command[], [ // error CYCLE
            Play,
            Skip,
            Help,
            Vague, // error ABSTRACT_CLASS
            Command, // error NOT_A_CLASS
          ]>;
        }
        create(App, { given: [] });`,
    });
    expect(about(findings, "Skip.queue").path).to.deep.equal(["App.commands[1]", "Skip.queue"]);
    expect(about(findings, "cycle").message).to.include("App.commands -> App.commands[2] -> App.commands.");
  });

  it("an anonymous default export, under the name of its file", async () => {
    const [{ path }] = await expectMarked({
      "user.store.ts": `${DI}
        @component export default class { declare db: string; } // error MISSING`,
      "main.ts": `${DI}
        import Store from "./user.store.js";
        @module class App { declare users: Store; }`,
    });
    expect(path).to.deep.equal(["App.users", "user.store.db"]);
  });

  it("each class of a union that build is given", async () => {
    await expectMarked({
      "main.ts": `${DI}
        @component class Ses { constructor(region: string) {} } // error MISSING
        @component class Smtp { declare host: string; declare prot: number; } // error MISSING
        @component class Disk { declare folder: string; } // error MISSING
        @component class Memory { declare host: string; }
        const stores = { disk: Disk, memory: Memory };
        @module class App {
          host = "";
          kind: "disk" | "memory" = "disk";
          @cached get mail() { return build(this, this.host ? Ses : Smtp); }
          @cached get store() { return build(this, stores[this.kind]); }
        }
        new App();`,
    });
  });
});

describe("check, on awaited getters,", () => {
  const DB = `${DI}
    class Db { query() {} }
    const connect = async () => new Db();`;

  it("gives the value to fields and parameters", async () => {
    const findings = await expectMarked({
      "main.ts": `${DB}
        @component class Orders {
          declare db: Db;
          declare far: Lookup<Db, "infra.replica">;
          declare query: Lookup<() => void, "db.query">;
          declare promised: Lookup<Promise<Db>, "db">; // error TYPE_MISMATCH
          declare plain: Promise<Db>;
          constructor(db: Db) {}
        }
        @module class Infra { @cached({ awaited: true }) get replica() { return connect(); } }
        @module(CachingStrategy.NOT_THREAD_SAFE) class App {
          @cached({ awaited: true }) get db() { return connect(); }
          @cached({ awaited: false }) get plain() { return connect(); }
          declare infra: Infra;
          declare orders: Orders;
        }
        await start(create(App));`,
    });
    expect(findings[0].remedy).to.equal("Declare promised as Db: it gets the value, not the promise.");
  });

  it("finds those that wait for each other", async () => {
    const findings = await expectMarked({
      "main.ts": `${DB}
        @module class App {
          @cached({ awaited: true }) get a(): Promise<Db> { return this.open(); } // error CYCLE
          @cached({ awaited: true }) get b(): Promise<Db> { return connect().then(() => this.c); }
          @cached({ awaited: true }) get c(): Promise<Db> {
            return (async () => { await connect(); const both = Promise.all([connect(), this.a]); return (await both)[0]; })();
          }
          async open() { await connect(); try { return await this.b; } finally {} }

          @cached({ awaited: true }) get x(): Promise<Db> { return this.y.then(connect); } // error CYCLE
          @cached({ awaited: true }) get y(): Promise<Db> { return this.x.then(connect); }
        }
        await start(create(App));`,
    });
    expect(findings.map(({ message }) => message)).to.deep.equal([
      "These promises wait for each other, and never settle: App.a -> App.open -> App.b -> App.c -> App.a.",
      "Construction runs in a cycle: App.x -> App.y -> App.x.",
    ]);
  });

  it("knows that one waits for the open fields that it names", async () => {
    const [{ message }] = await expectMarked({
      "main.ts": `${DB}
        @module class Left {
          declare right: Lookup<Db, "b.value">;
          @cached({ awaited: true }) get value() { return Promise.resolve(this.right); } // error CYCLE
        }
        @module class Right {
          declare left: Lookup<Db, "a.value">;
          @cached({ awaited: true }) get value() { return Promise.resolve(this.left); }
        }
        @module class Feature { declare db: Db; @cached({ awaited: true }) get rows() { return Promise.resolve(this.db.query()); } }
        @module(CachingStrategy.NOT_THREAD_SAFE) class App {
          declare a: Left; declare b: Right; declare feature: Feature;
          @cached({ awaited: true }) get db() { return connect(); }
        }
        await start(create(App));`,
    });
    expect(message).to.include("never settle: Left.value -> Right.value -> Left.value.");
  });

  it("finds one in a module that its owner does not keep", async () => {
    await expectMarked({
      "main.ts": `${DB}
        @component class Orders { declare db: Db; }
        @module class Infra { declare orders: Orders; @cached({ awaited: true }) get db() { return connect(); } } // warning NOT_STARTED
        @module class App { declare infra: Infra; }
        await start(create(App));`,
    });
  });

  it("is silent where a wait is not certain", async () => {
    await expectMarked({
      "main.ts": `${DB}
        @module class App {
          @cached({ awaited: true }) get all(): Promise<unknown> { return Promise.all([this.a, this.b, this.c, this.d, this.e]); }
          @cached({ awaited: true }) get a() { return connect().then(() => { void this.all.then(connect); }); }
          @cached({ awaited: true }) get b() { return connect().then(() => Promise.race([connect(), this.all])); }
          @cached({ awaited: true }) get c() { return connect().catch(() => this.all); }
          @cached({ awaited: true }) get d() { return connect().then(async (db) => { if (db) return; await this.all; }); }
          @cached({ awaited: true }) get e() { return connect().then(() => async () => await this.all); }
        }
        await start(create(App));`,
    });
  });

  it("finds one that needs another's value too early, and a program that never starts", async () => {
    const files = (mark, main) => ({
      "main.ts": `${DB}
        @component class Schema { constructor(db: Db) {} async migrate() {} }
        @module class Visit { declare schema: Schema; @cached({ awaited: true }) get ready() { return this.schema.migrate(); } }
        @module class App {
          @cached({ awaited: true }) get db() { return connect(); } ${mark}
          @cached({ awaited: true }) get hasty() { return this.schema.migrate(); } // error NOT_STARTED
          @cached({ awaited: true }) get patient() { return this.db.then(() => this.schema.migrate()); }
          declare schema: Schema;
        }
        createScope(${main}, Visit);`,
    });
    const [{ message }] = await expectMarked(files("", "await start(create(App))"));
    expect(message).to.equal(
      "App.hasty reads the parameter db of Schema at once, before App.db has its value.",
    );
    await expectMarked(files("// warning NOT_STARTED", "create(App)"));
  });
});
