import { Controller, Dependencies, Get, Query, Sse, UseGuards } from "@nestjs/common";
import { APP_INTERCEPTOR } from "@nestjs/core";
import { expect } from "chai";
import { component, type Current, module as diModule } from "reactor-di";
import { mount } from "reactor-di/nest";
import { map, NEVER, startWith } from "rxjs";
import { close, gate, PLATFORMS, serve, turns } from "./apps.js";

export function describeRequests() {
  let log, entered, released, finalized;
  beforeEach(() => ([log, entered, released, finalized] = [[], gate(), gate(), gate()]));

  @component
  class Session {
    isOpen = true;
    constructor(readonly user: string) {}
    [Symbol.dispose]() {
      this.isOpen = false;
      log.push(`closed ${this.user}`);
      finalized.open();
      if (this.user === "sticky") throw new Error("It will not close.");
    }
  }
  @diModule("not_thread_safe")
  class Visit {
    declare user: string;
    declare session: Session;
  }
  @component
  class Orders {
    declare session: Current<Session>;
    whose() {
      return this.session.isOpen ? this.session.user : "closed";
    }
    [Symbol.dispose]() {
      log.push("closed app");
    }
  }
  @diModule("not_thread_safe")
  class App {
    declare orders: Orders;
  }
  const signIn = {
    async canActivate(context) {
      const request = context.switchToHttp().getRequest();
      await turns(1);
      return Boolean((request.user = request.headers["x-user"]));
    },
  };
  @Controller()
  @UseGuards(signIn)
  @Dependencies(Orders)
  class Shop {
    constructor(readonly orders) {}
    @Get("turns") async wait(count) {
      const before = this.orders.whose();
      await turns(Number(count));
      return `${before} ${this.orders.whose()}`;
    }
    @Get("slow") async slow() {
      entered.open(this.orders.whose());
      await released;
      log.push(`served ${this.orders.whose()}`);
    }
    @Get("fail") fail() {
      throw new Error(this.orders.whose());
    }
    @Sse("events") events() {
      entered.open(this.orders.whose());
      return NEVER.pipe(startWith({ data: "hello" }));
    }
  }
  // Babel has no parameter decorators.
  Query("count")(Shop.prototype, "wait", 0);

  for (const [platform, Platform] of Object.entries(PLATFORMS)) {
    const serveShop = (options = {}, providers = []) => {
      const request = { scope: Visit, values: ({ user }) => ({ user }), ...options };
      const imports = [mount(App, { offers: { orders: Orders }, request })];
      return serve(Platform, { imports, providers, controllers: [Shop] });
    };

    describe(platform, () => {
      it("keeps interleaved requests apart, and finalizes each scope once, before the module", async () => {
        const { app, send } = await serveShop();
        const users = Array.from({ length: 40 }, (_, index) => `user${index}`);
        const answers = users.map((user, index) =>
          send(`/turns?count=${(index * 7) % 11}`, { "x-user": user }),
        );
        expect(await Promise.all(answers)).to.deep.equal(users.map((user) => `200 ${user} ${user}`));
        await close(app);
        expect(log.pop()).to.equal("closed app");
        expect(log).to.have.members(users.map((user) => `closed ${user}`));
      });

      it("keeps the scope for a handler whose client has hung up", async () => {
        const { send, hangUp } = await serveShop();
        const answer = send("/slow", { "x-user": "guest" });
        await entered;
        await hangUp(answer);
        released.open();
        await finalized;
        expect(log).to.deep.equal(["served guest", "closed guest"]);
      });

      it("disposes of the scope of a handler that throws", async () => {
        const { send } = await serveShop();
        expect(await send("/fail", { "x-user": "guest" })).to.match(/^500/);
        await finalized;
        expect(log).to.deep.equal(["closed guest"]);
      });

      it("keeps the scope of an event stream until the client leaves", async () => {
        const { send, hangUp } = await serveShop();
        const answer = send("/events", { "x-user": "guest" });
        await entered;
        await turns(10);
        expect(log).to.deep.equal([]);
        await hangUp(answer);
        await finalized;
        expect(log).to.deep.equal(["closed guest"]);
      });

      it("is the current scope in the application's interceptors, after the handler too", async () => {
        const useFactory = (orders) => ({
          intercept: (_context, next) => next.handle().pipe(map((text) => `${text} ${orders.whose()}`)),
        });
        const { send } = await serveShop({}, [{ provide: APP_INTERCEPTOR, inject: [Orders], useFactory }]);
        expect(await send("/turns?count=2", { "x-user": "me" })).to.equal("200 me me me");
      });

      it("opens no scope for a request that a guard refuses, and fails one whose values throw", async () => {
        const values = () => {
          log.push("values");
          throw new Error("No.");
        };
        const { app, send } = await serveShop({ values });
        expect(await send("/turns?count=0")).to.match(/^403/);
        expect(await send("/turns?count=0", { "x-user": "guest" })).to.match(/^500/);
        await close(app);
        expect(log).to.deep.equal(["values", "closed app"]);
      });

      it("gives a failed finalizer to onError", async () => {
        const reported = gate();
        const onError = ({ errors }, { user }) => reported.open(`${user}: ${errors[0].message}`);
        const { send } = await serveShop({ onError });
        expect(await send("/turns?count=0", { "x-user": "sticky" })).to.equal("200 sticky sticky");
        expect(await reported).to.equal("sticky: It will not close.");
      });
    });
  }
}
