import { isChosen } from "../options.js";
import { compare, printResults } from "../report.js";
import { report } from "../targets.js";
import { compile, runProgram, writeProject } from "../workspace.js";
import { readingLoop } from "./harness.js";

// A singleton reads the user of the request that is being served.

/** @import { Options } from "../options.js" */

const ORDERS = "tries = limits.tries * 2; userId() { return this.user.id; }";

/**
 * Each defines the singleton `orders`, and `serve(id, action)`, which runs the action in a request of that user.
 * @type {Record<string, string>}
 */
const CONTENDERS = {
  "reactor-di": `
    import { CachingStrategy, component, create, createScope, type Current, module } from "reactor-di";
    import { within } from "reactor-di/context";
    interface User { id: number }
    @component class Orders { declare user: Current<User>; ${ORDERS} }
    @module(CachingStrategy.NOT_THREAD_SAFE) class App { declare orders: Orders; }
    @module(CachingStrategy.NOT_THREAD_SAFE) class Visit { declare user: User; }
    const app = create(App);
    const { orders } = app;
    const serve = (id, action) => within(createScope(app, Visit, { user: { id } }), action);`,
  "by hand": `
    import { AsyncLocalStorage } from "node:async_hooks";
    const storage = new AsyncLocalStorage();
    class Orders { get user() { return storage.getStore().user; } ${ORDERS} }
    const orders = new Orders();
    const serve = (id, action) => storage.run({ user: { id } }, action);`,
  // The read is of a property, which is its proxy's best case: a method would also be bound at each read.
  "nestjs-cls": `
    import "reflect-metadata";
    import { Inject, Injectable, Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { ClsModule, ClsService, InjectableProxy } from "nestjs-cls";
    @InjectableProxy() class User { id = 0; }
    @Injectable() class Orders { constructor(@Inject(User) readonly user: User) {} ${ORDERS} }
    @Module({ imports: [ClsModule.forRoot(), ClsModule.forFeature(User)], providers: [Orders] }) class App {}
    const app = await NestFactory.createApplicationContext(App, { logger: ["error"] });
    const [orders, cls] = [app.get(Orders), app.get(ClsService)];
    const serve = (id, action) => cls.run(async () => {
      await cls.proxy.resolve();
      orders.user.id = id;
      return action();
    });`,
};

/** @param {string} setUp */
const programOf = (setUp) => `
  const limits = { tries: 3 };
  ${setUp}
  const seen = await Promise.all([1, 2].map((id) => serve(id, async () => (await null, orders.userId()))));
  if (seen.join() !== "1,2") throw new Error("Two requests saw the wrong users: " + seen);
  await serve(3, async () => { ${readingLoop("orders", ["app.userId()"])} });`;

/** @param {Options} options */
export async function benchCurrent(options) {
  const tasks = Object.entries(CONTENDERS)
    .filter(([name]) => isChosen(name, options))
    .map(([name, setUp]) => {
      const folder = writeProject(`current ${name}`, { "main.js": compile(programOf(setUp)) });
      return /** @type {const} */ ([name, () => runProgram(folder)]);
    });
  const results = await compare(Object.fromEntries(tasks), options.rounds);
  printResults("A singleton's read of the current request", "ns", results);
  report("current", [Number(results["nestjs-cls"]?.best) / Number(results["reactor-di"]?.best)]);
}
