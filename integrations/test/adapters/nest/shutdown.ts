import { Controller, Dependencies, Get } from "@nestjs/common";
import { expect } from "chai";
import { cached, component, type Lookup, module as diModule } from "reactor-di";
import { mount } from "reactor-di/nest";
import { boot, close, gate, globally, PLATFORMS, serve, turns } from "./apps.js";

export function describeShutdown() {
  let log, entered, released;
  beforeEach(() => ([log, entered, released] = [[], gate(), gate()]));

  class Pool {
    onModuleDestroy() {
      log.push("pool closed");
    }
  }
  @Dependencies(Pool)
  class Db {
    onApplicationShutdown(signal) {
      log.push(`db closed${signal ? ` on ${signal}` : ""}`);
    }
  }
  const database = { ...globally(Db), providers: [Db, Pool] };
  @component
  class Orders {
    constructor(readonly db: Db) {}
    async place() {
      entered.open();
      await released;
      log.push("placed");
      return "ok";
    }
    async [Symbol.asyncDispose]() {
      await turns(2);
      log.push("flushed");
    }
  }
  @diModule("not_thread_safe")
  class App {
    declare db: Lookup<Db>;
    declare orders: Orders;
  }
  @Controller()
  @Dependencies(Orders)
  class Shop {
    constructor(readonly orders) {}
    @Get() place() {
      return this.orders.place();
    }
  }
  const declaration = { takes: { db: Db }, offers: { orders: Orders } };
  const shop = { imports: [database, mount(App, declaration)], controllers: [Shop] };

  for (const [platform, Platform] of Object.entries(PLATFORMS)) {
    for (const hangsUp of [false, true]) {
      it(`waits for a request on ${platform}${hangsUp ? " whose client has hung up" : ""}, and then closes what it used`, async () => {
        const { app, send, hangUp } = await serve(Platform, shop);
        const answer = send("/");
        await entered;
        if (hangsUp) await hangUp(answer);
        const closed = close(app);
        await turns(20);
        expect(log).to.deep.equal([]);
        released.open();
        await closed;
        if (!hangsUp) expect(await answer).to.equal("200 ok");
        expect(log.slice(0, 2)).to.deep.equal(["placed", "flushed"]);
        expect(log.slice(2)).to.have.members(["db closed", "pool closed"]);
      });
    }
  }

  it("goes first even where Nest would close its own provider first, and passes the signal on", async () => {
    const app = await boot({ imports: [mount(App, { ...declaration, global: true }), database] });
    await app.close("SIGTERM");
    expect(log[0]).to.equal("flushed");
    expect(log.slice(1)).to.have.members(["db closed on SIGTERM", "pool closed"]);
    expect(Object.getOwnPropertyNames(app.get(Pool))).to.deep.equal([]);
  });

  it("goes before another mount that it uses, and before what that one uses", async () => {
    @diModule("not_thread_safe")
    class Reports {
      declare orders: Lookup<Orders>;
      @cached({ dispose: () => turns(5).then(() => log.push("report saved")) }) get report() {
        return {};
      }
    }
    const reports = mount(Reports, { global: true, takes: { orders: Orders } });
    await close(await boot({ imports: [reports, mount(App, { ...declaration, global: true }), database] }));
    expect(log.slice(0, 2)).to.deep.equal(["report saved", "flushed"]);
    expect(log).to.have.lengthOf(4);
  });

  it("leaves Nest's order alone if it has nothing to finalize", async () => {
    class Users {
      beforeApplicationShutdown() {
        log.push("before shutdown");
      }
    }
    @diModule("not_thread_safe")
    class Plain {
      declare db: Lookup<Db>;
      declare users: Users;
    }
    await close(await boot({ imports: [database, mount(Plain, { takes: { db: Db } })] }));
    expect(log).to.deep.equal(["pool closed", "before shutdown", "db closed"]);
  });

  it("counts a module's own dispose method as a finalizer", async () => {
    @diModule("not_thread_safe")
    class Own {
      declare pool: Lookup<Pool>;
      async [Symbol.asyncDispose]() {
        log.push("module");
      }
    }
    await close(await boot({ imports: [mount(Own, { providers: [Pool], takes: { pool: Pool } })] }));
    expect(log).to.deep.equal(["module", "pool closed"]);
  });

  it("logs a finalizer's failure, and goes on", async () => {
    const failure = new Error("It will not close.");
    @diModule("not_thread_safe")
    class Sticky {
      declare db: Lookup<Db>;
      @cached({ dispose: () => Promise.reject(failure) }) get file() {
        return {};
      }
    }
    const app = await boot({ imports: [database, mount(Sticky, { takes: { db: Db } })] });
    const errors = [];
    app.useLogger({ log() {}, warn() {}, error: (error) => errors.push(...error.errors) });
    await close(app);
    expect(errors).to.have.members([failure]);
    expect(log).to.have.members(["db closed", "pool closed"]);
  });
}
