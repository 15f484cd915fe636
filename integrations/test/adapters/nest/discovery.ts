import { Dependencies } from "@nestjs/common";
import { DiscoveryModule, DiscoveryService } from "@nestjs/core";
import { EventEmitter2, EventEmitterModule, OnEvent } from "@nestjs/event-emitter";
import { Interval, ScheduleModule, SchedulerRegistry } from "@nestjs/schedule";
import { expect } from "chai";
import { cached, component, type Lookup, type Make, module as diModule } from "reactor-di";
import { mount } from "reactor-di/nest";
import { boot, close, gate, turns } from "./apps.js";

export function describeDiscovery() {
  it("calls each lifecycle hook of a component that is not offered", async () => {
    const log = [];
    @component
    class Worker {
      declare name: string;
      onModuleInit = () => log.push(`init ${this.name}`);
      onApplicationBootstrap = () => log.push("bootstrap");
      onModuleDestroy = () => log.push("destroy");
      beforeApplicationShutdown = () => log.push("before shutdown");
      onApplicationShutdown = () => log.push("shutdown");
      [Symbol.dispose] = () => log.push("finalized");
    }
    @diModule("not_thread_safe")
    class App {
      name = "worker";
      declare worker: Worker;
    }
    await close(await boot({ imports: [mount(App)] }));
    expect(log).to.deep.equal([
      "init worker",
      "bootstrap",
      "destroy",
      "before shutdown",
      "shutdown",
      "finalized",
    ]);
  });

  it("subscribes each singleton once, wherever it is kept and however many names it has", async () => {
    const heard = [];
    class Listener {
      @OnEvent("sale") hear() {
        heard.push(this.constructor.name);
      }
      onModuleInit() {
        heard.push(this.constructor.name);
      }
    }
    class Offered extends Listener {}
    class Nested extends Listener {}
    class Listed extends Listener {}
    class Made extends Listener {}
    class Twin extends Listener {}
    class Taken extends Listener {}
    @diModule("not_thread_safe")
    class Feature {
      declare nested: Nested;
      declare twin: Twin;
    }
    @diModule("not_thread_safe")
    class App extends Listener {
      declare offered: Offered;
      declare feature: Feature;
      declare twin: Twin;
      declare list: Make<Listener[], [Listed]>;
      declare taken: Lookup<Taken>;
      @cached get made() {
        return new Made();
      }
      @cached get sameAsMade() {
        return this.made;
      }
      @cached get sameAsTaken() {
        return this.taken;
      }
      get sameAsOffered() {
        return this.offered;
      }
    }
    const services = mount(App, {
      providers: [Taken],
      takes: { taken: Taken },
      offers: { offered: [Offered, "alias"], sameAsOffered: "same", taken: "passed on" },
    });
    const providers = [{ provide: "desk", inject: ["same", "passed on"], useFactory: Array.of }];
    const app = await boot({ imports: [EventEmitterModule.forRoot(), services], providers });
    const everyone = ["App", "Offered", "Nested", "Twin", "Twin", "Listed", "Made", "Taken"];
    expect(heard.splice(0)).to.have.members(everyone);
    app.get(EventEmitter2).emit("sale");
    expect(heard).to.have.members(everyone);
    expect(app.get("desk")).to.have.ordered.members([app.get(Offered), app.get(Taken)]);
    expect(app.get("same")).to.equal(app.get(Offered));
  });

  it("orders hooks across both sides as Nest orders those of its own providers", async () => {
    const log = [];
    class Hooks {
      async onModuleInit() {
        log.push(`begin ${this.constructor.name}`);
        await turns(1);
        log.push(`end ${this.constructor.name}`);
      }
      onModuleDestroy() {
        log.push(`destroy ${this.constructor.name}`);
      }
    }
    class Config extends Hooks {}
    @Dependencies(Config)
    class Db extends Hooks {}
    @Dependencies(Db)
    @component
    class Repo extends Hooks {
      constructor(readonly db: Db) {
        super();
      }
    }
    @Dependencies(Repo)
    @component
    class Users extends Hooks {
      declare repo: Repo;
    }
    @Dependencies(Users)
    class Desk extends Hooks {}
    @diModule("not_thread_safe")
    class App {
      declare users: Users;
      declare repo: Repo;
      declare db: Lookup<Db>;
      declare config: Config;
    }
    await close(await boot({ providers: [Users, Repo, Config, Desk, Db] }));
    const expected = log.splice(0);
    await close(await boot({ imports: [mount(App, { providers: [Desk, Db], takes: { db: Db } })] }));
    expect(log).to.have.lengthOf(15).and.deep.equal(expected);
  });

  it("runs a component's @Interval", async () => {
    const ticked = gate();
    @component
    class Clock {
      declare zone: string;
      @Interval("tick", 1) tick() {
        ticked.open(this.zone);
      }
    }
    @diModule("not_thread_safe")
    class App {
      zone = "UTC";
      declare clock: Clock;
    }
    const app = await boot({ imports: [ScheduleModule.forRoot(), mount(App, { offers: { clock: Clock } })] });
    expect(await ticked).to.equal("UTC");
    expect(app.get(SchedulerRegistry).getIntervals()).to.deep.equal(["tick"]);
  });

  it("finds a component by a decorator of DiscoveryService", async () => {
    const Plugin = DiscoveryService.createDecorator();
    @Plugin("pdf")
    @component
    class Exporter {}
    @diModule("not_thread_safe")
    class App {
      declare exporter: Exporter;
    }
    const app = await boot({ imports: [DiscoveryModule, mount(App)] });
    const found = app.get(DiscoveryService).getProviders({ metadataKey: Plugin.KEY });
    expect(found.map(({ instance }) => instance)).to.have.members([app.get(App).exporter]);
  });
}
