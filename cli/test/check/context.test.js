import { expect } from "chai";
import { about, DI, expectMarked, project, reportOn } from "../run.js";

describe("check, on Current fields,", () => {
  it("looks in the owners and in the scopes below each", async () => {
    const findings = await expectMarked({
      "main.ts": `${DI}
class Db { url = ""; }
@component class Orders {
  declare user: Current<string>;
  declare db: Current<Db>;
  declare who: Current<string, "user">;
  declare host: Current<string, "request.host">;
  declare port: Current<string, "request.port">; // error MISSING
  declare attempt: Current<number>;
  declare absent?: Current<string>;
  declare tenant: Current<string>; // error MISSING
  declare atempt: Current<number, "atempts">; // error MISSING
  declare locale: Current<string>; // error TYPE_MISMATCH
  declare session: Current<string>; // error MISSING
  declare request: { host: string }; // error SCOPE_ONLY
}
@module("not_thread_safe") class Shop { declare orders: Orders; }
@module("not_thread_safe") class App { locale = "en"; declare db: Db; declare shop: Shop; declare user: Current<string>; }
@module class Auth { session = ""; }
@module class Visit { user = "ada"; locale = 1; request = { host: "" }; declare auth: Auth; }
@module class Retry { attempt = 1; attempts = 3; }
@module class Elsewhere { tenant = ""; }
@module class Other {}
createScope(createScope(create(App), Visit), Retry);
createScope(create(Other), Elsewhere);`,
    });
    expect(about(findings, "Orders.tenant").remedy).to.include("Declare tenant on a scope of Shop");
    expect(about(findings, "Orders.atempt").remedy).to.include('Ask for "attempts"');
    expect(about(findings, "Orders.locale").message).to.include("Visit.locale has the type number");
    expect(about(findings, "Orders.request").remedy).to.include("Current<Type>");
  });

  it("does not let a scope's component see a sibling scope, and never forwards", () =>
    expectMarked({
      "main.ts": `${DI}
@component class Cart { declare job: Current<string>; } // error MISSING
@lawOfDemeter("base") class Forwarder { base = { size: 1 }; declare _size: Current<number>; } // error MISSING
@module class App { declare forwarder: Forwarder; }
@module class Visit { declare cart: Cart; }
@module class Job { job = ""; }
const app = create(App);
createScope(app, Visit);
createScope(app, Job);`,
    }));

  it("does not judge one whose scope is created out of sight", async () => {
    const { findings, unjudged } = await reportOn(
      project({
        "main.ts": `${DI}
@component class Orders { declare user: Current<string>; }
@module class App { declare orders: Orders; }
@module class Visit { user = "ada"; }
export const open = (parent: object) => createScope(parent, Visit);
open(create(App));`,
      }),
    );
    expect(findings).to.deep.equal([]);
    expect(about(unjudged, "Orders.user").message).to.include("Visit has it");
  });
});

describe("check, on Eager members,", () => {
  const MODULES = `${DI}
@component class Strategy { declare secret: string; } // error MISSING
class Cron {}
@module("not_thread_safe") class App {
  declare strategy: Eager<Strategy>; MARK
  declare jobs: Eager<Make<Cron[], [Cron, Cron]>>; MARK
  @cached get timer(): Eager<number> { return 1; } MARK
}`;

  it("checks them as providers", () =>
    expectMarked({ "main.ts": `${MODULES.replaceAll("MARK", "")}\nstart(create(App));` }));

  it("takes run as a call of start", () =>
    expectMarked({
      "main.ts": `import { run as serve } from "reactor-di/node";\n${MODULES.replaceAll("MARK", "")}\nserve(create(App));`,
    }));

  it("warns if nothing starts their module", () =>
    expectMarked({
      "main.ts": `${MODULES.replaceAll("MARK", "// warning NOT_STARTED")}\ndeclare function run(x: unknown): void;\nrun(create(App));`,
    }));
});

describe("check, on an AsyncLocalStorage,", () => {
  it("warns where a singleton keeps what a getter read from it", async () => {
    const findings = await expectMarked(
      {
        "context.ts": `import { AsyncLocalStorage } from "node:async_hooks";
export const storage = new AsyncLocalStorage<{ user: string }>();
export const currentUser = () => storage.getStore()?.user ?? "";
export function connect(): string { console.log(currentUser()); return "pool"; }
export class Context { get user() { return currentUser(); } }`,
        "main.ts": `${DI}
import { connect, Context, currentUser, storage } from "./context.js";
@component class Logger {
  declare user: string; // warning CAPTURED_CONTEXT
  declare viaFunction: string; // warning CAPTURED_CONTEXT
  declare viaGetter: string; // warning CAPTURED_CONTEXT
  declare fromPath: Lookup<string, "context.user">; // warning CAPTURED_CONTEXT
  declare current: Current<string, "user">;
  declare later: () => string;
  declare pool: string;
  declare shop: string;
  constructor(
    viaVariable: string, // warning CAPTURED_CONTEXT
  ) {}
}
@lawOfDemeter("context") class Forwarder { declare context: Context; declare _user: string; } // warning AMBIGUOUS
@component class ShortLived { declare user: string; }
@module("not_thread_safe") class App {
  declare context: Context;
  declare logger: Logger;
  declare forwarder: Forwarder;
  declare shortLived: Transient<ShortLived>;
  redux = { getStore: () => "" };
  get user() { return storage.getStore()!.user; }
  get viaFunction() { return currentUser(); }
  get viaGetter() { return this.context.user; }
  get viaVariable() { const { user } = storage.getStore()!; return user.trim(); }
  get later() { return () => currentUser(); }
  get pool() { return connect(); }
  get shop() { return this.redux.getStore(); }
  @cached get first() { return this.user; } // warning CAPTURED_CONTEXT
}
@module("not_thread_safe") class Visit {
  declare shortLived: ShortLived;
  @cached get name() { return currentUser(); }
}
createScope(create(App), Visit);`,
      },
      { types: ["node"] },
    );
    expect(about(findings, "as user")).to.include({
      message:
        "App.user reads an AsyncLocalStorage, and the singleton Logger keeps its value as user, so later requests get the first one's value.",
      remedy: "Write declare user: Current<Type>, which is looked up at each read.",
    });
  });
});
