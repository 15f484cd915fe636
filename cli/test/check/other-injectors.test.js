import { expect } from "chai";
import { about, DI, expectMarked } from "../run.js";

const TSYRINGE = `${DI}
import { container, inject, inject as Inject, injectAll } from "tsyringe";
class Db { url = ""; }`;

const LEGACY = { experimentalDecorators: true };

describe("check, beside another injector,", () => {
  it("reports errors in a module whose class is also a token", () =>
    expectMarked(
      {
        "main.ts": `${TSYRINGE}
@component class Users { declare mailer: string; } // error MISSING
@module class Core {
  declare a: number;
  declare b: number; // error MISSING
  declare users: Users;
}
declare function forwardRef(get: () => unknown): unknown;
export const providers = [
  { provide: Core, useFactory: (a: number) => create(Core, { a }) },
  { provide: "users", useFactory: (core: Core) => core.users, inject: [Core, forwardRef(() => Core)] },
  { provide: "alias", useExisting: Core },
];
export const feature = { providers, exports: [Core] };
container.resolve(Core);
export class Controller { constructor(@inject(Core) core: Core) {} }`,
      },
      LEGACY,
    ));

  it("reports that injector's decorators in the classes that a module builds", async () => {
    const findings = await expectMarked(
      {
        "main.ts": `${TSYRINGE}
const REPLICA = "replica", SYMBOL = Symbol();
declare const Optional: () => ParameterDecorator, Logged: () => ParameterDecorator;
@component class A { constructor(@Inject("replica") db: Db) {} } // error OTHER_INJECTOR
@component class B { constructor(@inject(REPLICA) private readonly db: Db) {} } // error OTHER_INJECTOR
@component class C { constructor(@inject(SYMBOL) db: Db) {} } // warning OTHER_INJECTOR
@component class D { constructor(@injectAll("db") db: Db) {} } // warning OTHER_INJECTOR
@component class E { constructor(@Optional() db: Db) {} } // warning OTHER_INJECTOR
@component class F { @Inject("replica") db!: Db; } // error OTHER_INJECTOR
@component class Agreeing {
  constructor(
    @inject("db") db: Db,
    @inject(SYMBOL) other: Lookup<Db, "replica">,
    @Logged() replica: Db,
    @Optional() absent?: Db,
  ) {}
}
@component class BuiltElsewhere { constructor(@inject("replica") db: Db) {} }
@module class App {
  declare db: Db; declare replica: Db; declare agreeing: Agreeing;
  declare a: A; declare b: B; declare c: C; declare d: D; declare e: E; declare f: F;
}
create(App);`,
      },
      LEGACY,
    );
    expect(about(findings, "of A")).to.include({
      message:
        "@inject belongs to another injector, and is ignored: the parameter db of A gets the member named db.",
      remedy: 'Remove the decorator, and write db: Lookup<Db, "replica">.',
    });
  });

  it("advises Lookup where a name that two parameters share closes a cycle", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
class Table { rows = []; }
interface Users { find(): void }
@component class SqlUsers { constructor(readonly users: Table) {} find() {} } // error TYPE_MISMATCH
@component class Signup { constructor(readonly users: Users) {} }
@component class Cached { constructor(readonly cached: Users) {} find() {} }
@module class App {
  declare userTable: Table;
  declare users: Make<Users, SqlUsers>; // error CYCLE
  declare cached: Cached; // error CYCLE
  declare signup: Signup;
}
create(App);`,
    });
    expect(about(findings, "App.users ->").remedy).to.equal(
      'By its name, the parameter users of SqlUsers gets App.users, which is of another type. Write users: Lookup<Table, "userTable">. Or rename users to userTable.',
    );
    expect(about(findings, "does not fit").remedy).to.equal(
      'Write users: Lookup<Table, "userTable">. Or rename users to userTable.',
    );
    expect(about(findings, "App.cached ->").remedy).to.include('Write cached: Lookup<Users, "users">.');
  });
});
