import { Dependencies, Injectable, Scope } from "@nestjs/common";
import { Test } from "@nestjs/testing";
import { expect } from "chai";
import { cached, component, module as diModule, type Transient } from "reactor-di";
import { mount } from "reactor-di/nest";
import { failureOf, turns } from "./apps.js";

export function describeOverrides() {
  let log;
  beforeEach(() => (log = []));

  class Clock {
    name = "clock";
  }
  @component
  class Users {
    constructor(
      host: string,
      readonly secret: string,
    ) {
      log.push((this.name = `users on ${host}`));
    }
  }
  @component
  class Mailer {
    name = "mailer";
  }
  @component
  class Campaign {
    declare mailer: Mailer;
    constructor(readonly users: Users) {}
  }
  @diModule("not_thread_safe")
  class Marketing {
    declare campaign: Campaign;
    declare mailer: Mailer;
  }
  @component
  class Orders {
    declare users: Users;
    constructor(readonly clock: Clock) {}
  }
  @diModule("not_thread_safe")
  class App {
    declare host: string;
    declare orders: Orders;
    declare marketing: Marketing;
    declare users: Users;
    declare clock: Clock;
    @cached({ awaited: true }) get secret() {
      log.push("secret");
      return Promise.resolve("real");
    }
  }
  @Dependencies(Users)
  class Controller {
    constructor(readonly users) {}
  }
  const services = mount(App, {
    providers: [{ provide: "host", useValue: "real" }],
    takes: { host: "host" },
    offers: { users: Users, secret: "secret" },
  });
  const testing = () => Test.createTestingModule({ imports: [services], providers: [Controller] });

  @Dependencies(Clock)
  class FakeUsers {
    constructor(clock) {
      this.name = `fake with ${clock.name}`;
    }
  }
  const ways = {
    useValue: { name: "fake with clock" },
    useClass: FakeUsers,
    useFactory: { inject: [Clock], factory: (clock) => turns(3).then(() => new FakeUsers(clock)) },
  };
  for (const [way, fake] of Object.entries(ways)) {
    it(`gives the fake of ${way} to both sides, and never builds the real one`, async () => {
      const app = await testing().overrideProvider(Users)[way](fake).compile();
      const users = app.get(Users);
      expect(users.name).to.equal("fake with clock");
      for (const consumer of [Controller, Orders, Campaign]) expect(app.get(consumer).users).to.equal(users);
      expect(log).to.deep.equal(["secret"]);
    });
  }

  it("reaches a take, and singletons that are not offered", async () => {
    const [clock, mailer] = [{}, {}];
    const builder = testing().overrideProvider("host").useValue("fake");
    const app = await builder
      .overrideProvider(Clock)
      .useValue(clock)
      .overrideProvider(Mailer)
      .useValue(mailer)
      .compile();
    expect(app.get(Users).name).to.equal("users on fake");
    expect(app.get(Orders).clock).to.equal(clock);
    expect(app.get(Campaign).mailer).to.equal(mailer);
  });

  it("reaches every singleton of a class, except where one is offered as that class", async () => {
    @diModule("not_thread_safe")
    class Clocks {
      declare local: Clock;
      declare utc: Clock;
    }
    const fake = { name: "fake" };
    const namesWith = async (offers) => {
      const builder = Test.createTestingModule({ imports: [mount(Clocks, { offers })] });
      const { local, utc } = (await builder.overrideProvider(Clock).useValue(fake).compile()).get(Clocks);
      return [local.name, utc.name];
    };
    expect(await namesWith({})).to.deep.equal(["fake", "fake"]);
    expect(await namesWith({ utc: Clock })).to.deep.equal(["clock", "fake"]);
  });

  it("reaches a take by the token that it is offered under", async () => {
    const providers = [{ provide: "host", useFactory: () => turns(5).then(() => "real") }];
    const imports = [mount(App, { providers, takes: { host: "host" }, offers: { host: "passed on" } })];
    const app = await Test.createTestingModule({ imports })
      .overrideProvider("passed on")
      .useValue("fake")
      .compile();
    expect([app.get(Users).name, app.get(App).host]).to.deep.equal(["users on fake", "fake"]);
  });

  it("reaches a transient, and refuses a fake that is transient itself", async () => {
    @diModule("not_thread_safe")
    class Shop {
      declare clock: Transient<Clock>;
      declare orders: Orders;
    }
    @Injectable({ scope: Scope.TRANSIENT })
    class FakeClock {}
    const overriding = () => Test.createTestingModule({ imports: [mount(Shop)] }).overrideProvider(Clock);
    const fake = {};
    expect((await overriding().useValue(fake).compile()).get(Orders).clock).to.equal(fake);
    const { message } = await failureOf(overriding().useClass(FakeClock).compile());
    expect(message).to.include("The fake for Shop.clock is transient");
  });

  it("takes the place of an awaited getter", async () => {
    const app = await testing().overrideProvider("secret").useValue("fake").compile();
    expect(app.get(Users).secret).to.equal("fake");
    expect(log).to.deep.equal(["users on real"]);
  });

  it("takes the place of a nested module", async () => {
    const marketing = { mailer: {} };
    const app = await testing().overrideProvider(Marketing).useValue(marketing).compile();
    expect(app.get(App).marketing).to.equal(marketing);
    expect(app.get(Mailer)).to.equal(marketing.mailer);
  });

  it("neither finalizes a fake nor leaves it to the next application", async () => {
    const app = await testing()
      .overrideProvider(Users)
      .useValue({ [Symbol.dispose]: () => log.push("fake") })
      .compile();
    await app.close();
    expect((await testing().compile()).get(Orders).users).to.be.instanceOf(Users);
    expect(log).to.not.include("fake");
  });

  it("lets useMocker supply a take", async () => {
    const builder = Test.createTestingModule({ imports: [mount(App, { takes: { host: "host" } })] });
    const app = await builder.useMocker((token) => `mock ${token}`).compile();
    expect(app.get(Users).name).to.equal("users on mock host");
  });

  it("refuses to replace the mounted module itself", async () => {
    const error = await failureOf(testing().overrideProvider(App).useValue({}).compile());
    expect(error.message).to.include("overrideProvider(App) cannot replace a mounted module");
  });
}
