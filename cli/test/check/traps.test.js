import { expect } from "chai";
import { about, DI, expectMarked } from "../run.js";

describe("check finds code that compiles and does something else:", () => {
  it("a class that lacks @module, itself or as a superclass", async () => {
    const findings = await expectMarked({
      "parts.ts": `${DI}
        @component export class Repo {}
        export class Config {}`,
      "main.ts": `${DI}
        import { Config, Repo } from "./parts.js";
        class Bare { declare repo: Repo; } // error NOT_A_MODULE
        class Created { declare config: Config; } // error NOT_A_MODULE
        class Infra { declare config: Config; } // error NOT_A_MODULE
        @module class App extends Infra {}
        class Marked { declare config: Make<object, Config>; } // error MISPLACED_MARKER
        new Bare().repo; create(Created); new App();`,
    });
    expect(findings.map(({ remedy }) => remedy)).to.deep.equal(
      ["Bare", "Created", "Infra", "Marked"].map((name) => `Add @module to ${name}.`),
    );
  });

  it("a provider of a library's class that has required arguments", async () => {
    await expectMarked(
      {
        "node_modules/driver/package.json": `{ "name": "driver", "types": "index.d.ts" }`,
        "node_modules/driver/index.d.ts": `export declare class Pool { constructor(url: string); }
          export declare class Easy { constructor(url: string); constructor(); }`,
        "main.ts": `${DI}
          import { EventEmitter } from "node:events";
          import { URL } from "node:url";
          import { Easy, Pool } from "driver";
          @module class App {
            declare url: URL; // error NOT_A_COMPONENT
            declare pool: Pool; // error NOT_A_COMPONENT
            declare easy: Easy;
            declare events: EventEmitter;
          }
          new App();`,
      },
      { types: ["node"] },
    );
  });

  it("state that wiring takes over", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
        class Conn { static async open() { return new Conn(); } }
        class Db {}
        class FakeDb extends Db {}
        class Repo { find() {} }
        class Logger { log() {} }
        @component class Client {
          private token?: string; // warning CAPTURED_FIELD
          private session?: string;
          declare loger?: Logger; // warning MISSING
          declare metrics?: Logger;
          get() { this.session ??= ""; return (this.token ??= "own"); }
        }
        @module class Base { db: Db = new Db(); }
        @module class Cars { declare repo: Repo; }
        @module @lawOfDemeter("cars", { prefix: "" }) class App extends Base {
          token = "";
          declare logger: Logger;
          declare client: Client;
          conn!: Conn; // warning EARLY_READ
          declare db: FakeDb; // warning HIDDEN_PROVIDER
          declare cars: Cars;
          declare repo: Repo; // warning SECOND_COPY
          async init() { this.conn = await Conn.open(); }
        }
        new App();`,
    });
    expect(about(findings, "loger").remedy).to.equal("Rename it to logger, if that is what you mean.");
  });

  it("a plain new of a component in a module's getter", async () => {
    const [finding] = await expectMarked({
      "main.ts": `${DI}
        @component class Job { declare host: string; }
        @component class Given { constructor(host: string) {} }
        @module class App {
          host = "";
          @cached get job() { return new Job(); } // error MISSING
          @cached get built() { return build(this, Job); }
          @cached get given() { return new Given(this.host); }
        }
        new App(); new Job();`,
    });
    expect(finding.remedy).to.equal("Write build(this, Job), with any arguments after the class.");
  });

  it("but not the declare fields of ORM models, custom elements and subclasses that narrow a type", async () => {
    await expectMarked(
      {
        "node_modules/orm/package.json": `{ "name": "orm", "types": "index.d.ts" }`,
        "node_modules/orm/index.d.ts": `export declare class Model { save(): void }`,
        "main.ts": `${DI}
          import { Model } from "orm";
          @component class Repo {}
          @component class Fast extends Repo {}
          class Team extends Model { declare id: number; }
          class User extends Model { declare id: number; declare team: Team; declare repo: Repo; }
          class Row { declare id: number; declare team: Team; }
          class Card extends HTMLElement { declare repo: Repo; declare label: string; }
          class Holder { constructor(public repo: Repo) {} }
          class Narrow extends Holder { declare repo: Fast; }
          @module class Base { declare repo: Repo; }
          class Typed extends Base { declare repo: Fast; }
          @module class App { declare user: User; declare card: Card; }
          new User(); new Row(); new Card(); new Narrow(new Fast()); new Typed(); new App();`,
      },
      { lib: ["esnext", "dom"] },
    );
  });
});

describe("a remedy does not say to forward", () => {
  it("from a provider that needs the missing member itself", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
        @component class Author { constructor(readonly user: string) {} }
        @component class Page { user: string; constructor(author: Author) { this.user = author.user; } }
        @module class Visit {
          declare user: string; // error MISSING
          declare page: Page;
          declare author: Author;
        }
        @module class App {}
        createScope(new App(), Visit);`,
    });
    expect(findings[0].remedy).to.match(/^Pass user among the values of createScope\(\)/);
  });
});

describe("a remedy does not say to declare a name that", () => {
  it("is meant to be forwarded, or that an owner has under another name", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
        class Config { timeout = 1; }
        class Pool { query() {} }
        @component class Forgot { declare _config: Config; declare _timeout: number; } // error MISSING
        @lawOfDemeter("_config") class Lacks { declare _config: Config; declare _retries: number; } // error MISSING
        @component class Other { constructor(connections: Pool) {} } // error MISSING
        @module class App { declare config: Config; declare pool: Pool; declare a: Forgot; declare b: Lacks; declare c: Other; }
        new App();`,
    });
    expect(findings.map(({ remedy }) => remedy.split(". ")[0])).to.deep.equal([
      `To forward it, add @lawOfDemeter("_config") to Forgot.`,
      "Add retries to Config, from which it would be forwarded",
      `Write connections: Lookup<Pool, "pool">`,
    ]);
    expect(findings[2].remedy).to.equal(
      `Write connections: Lookup<Pool, "pool">. Or rename connections to pool.`,
    );
  });

  it("a sibling module has, and the line that it gives mends the program", async () => {
    const files = (field) => ({
      "main.ts": `${DI}
        class Repo { find() {} }
        @component class Rent {
          ${field}
        }
        @module class Cars { declare repo: Repo; }
        @module class Rentals { declare rent: Rent; }
        @module class App { declare cars: Cars; declare rentals: Rentals; }
        new App();`,
    });
    const [{ notes, remedy }] = await expectMarked(files("declare repo: Repo; // error MISSING"));
    expect(notes).to.include("the sibling module Cars has repo");
    expect(remedy).to.equal(`Write declare repo: Lookup<Repo, "cars.repo">.`);
    await expectMarked(files(`${remedy.slice("Write ".length, -1)};`));
  });
});
