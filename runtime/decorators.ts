import { ReactorDiError } from "./error.js";
import type { CachingStrategy } from "./strategy.js";

// The plugins remove every decorator, so these exist for the type checker. Each signature fits
// both the standard decorators and `experimentalDecorators`.

type ClassDecorator = (target: { prototype: unknown }, context?: ClassDecoratorContext) => void;

interface GetterDecorator<Value> {
  <T extends Value | Promise<Value>>(getter: () => T, context: ClassGetterDecoratorContext<never, T>): void;
  <T extends Value | Promise<Value>>(
    prototype: object,
    name: string,
    descriptor: TypedPropertyDescriptor<T>,
  ): void;
}

interface Cached {
  <T>(getter: () => T, context: ClassGetterDecoratorContext<never, T>): void;
  <T>(prototype: object, name: string, descriptor: TypedPropertyDescriptor<T>): void;
  // One signature for both kinds of decorator, so that the getter's type reaches `dispose`.
  <T>(options: {
    /**
     * Makes the getter an async provider: `start` runs it, and components get the resolved value.
     *
     * @example
     * ```ts
     * import { cached, component, create, module, start } from "reactor-di";
     *
     * @component
     * class Orders {
     *   declare db: string;
     * }
     * @module
     * class App {
     *   declare orders: Orders;
     *   @cached({ awaited: true }) get db() { return Promise.resolve("connected"); }
     * }
     * console.log((await start(create(App))).orders.db); // => connected
     * ```
     * @throws `NOT_STARTED` if the value is injected before it has arrived. `INVALID_ARGUMENT` unless the option is
     * written in the decorator's own object literal.
     */
    awaited?: T extends PromiseLike<unknown> ? boolean : false;
    /**
     * The finalizer of the getter's value, in place of the value's own `Symbol.asyncDispose` or `Symbol.dispose`.
     * `false` means that there is none.
     *
     * @example
     * ```ts
     * import { cached, create, dispose, module } from "reactor-di";
     *
     * @module
     * class App {
     *   @cached({ dispose: (timer) => clearInterval(timer) })
     *   get timer() { return setInterval(() => {}, 1000); }
     * }
     * const app = create(App);
     * void app.timer;
     * await dispose(app);
     * ```
     * @throws `INVALID_ARGUMENT` if it is neither a function nor `false`. If the function throws, `dispose` rejects.
     */
    dispose?: ((value: NoInfer<Awaited<T>>) => unknown) | false;
  }): (
    target: unknown,
    context: ClassGetterDecoratorContext<never, T> | string,
    descriptor?: TypedPropertyDescriptor<T>,
  ) => void;
  <Value>(options?: { dispose?: ((value: Value) => unknown) | false }): GetterDecorator<Value>;
}

function notCompiled(name: string): never {
  throw new ReactorDiError(
    "NOT_COMPILED",
    `@${name} ran, so this file was built without the reactor-di plugin, or by SWC without runPluginFirst. The remedy for each tool is in node_modules/reactor-di/docs/setup.md`,
  );
}

/**
 * Makes a class a module. Each field that has a class as its type and no value is a provider, which is built
 * when it is read. With a caching strategy the providers are singletons, and without one they are transient.
 *
 * @example
 * ```ts
 * import { CachingStrategy, module } from "reactor-di";
 *
 * class Db {}
 *
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare db: Db;
 * }
 * const app = new App();
 * console.log(app.db === app.db); // => true
 * ```
 * @throws `NOT_COMPILED` if the file was built without the plugin, and `INVALID_STRATEGY` if the argument is not a
 * `CachingStrategy`. Reading a provider throws `CYCLE` if constructors depend on each other, `NOT_A_CLASS` if its
 * type is not a class at run time, and `DISPOSED` after `dispose`.
 */
export const moduleDecorator: ClassDecorator & ((strategy?: CachingStrategy) => ClassDecorator) = () =>
  notCompiled("module");

/**
 * Makes a class injectable. The module that builds it supplies its constructor parameters, and its fields that
 * have no value, from its own members of the same names.
 *
 * @example
 * ```ts
 * import { component, module } from "reactor-di";
 *
 * @component
 * class Greeter {
 *   declare private greeting: string;
 *   constructor(private readonly user: string) {}
 *   greet() { return `${this.greeting}, ${this.user}`; }
 * }
 * @module
 * class App {
 *   greeting = "Hello";
 *   user = "guest";
 *   declare greeter: Greeter;
 * }
 * console.log(new App().greeter.greet()); // => Hello, guest
 * ```
 * @throws `NOT_COMPILED` if the file was built without the plugin. `MISSING` if nothing provides a required
 * dependency, and `NOT_STARTED` if it is an awaited value that has not arrived.
 */
export const component: ClassDecorator & (() => ClassDecorator) = () => notCompiled("component");

/**
 * Makes a class a component whose fields can also be forwarded from one of its members, the `base`.
 * A field named `prefix + name` reads `this[base][name]`. The default prefix is `_`.
 *
 * @example
 * ```ts
 * import { lawOfDemeter, module } from "reactor-di";
 *
 * @lawOfDemeter("config", { prefix: "db_" })
 * class Database {
 *   declare config: { host: string };
 *   declare db_host: string;
 * }
 * @module
 * class App {
 *   config = { host: "localhost" };
 *   declare database: Database;
 * }
 * console.log(new App().database.db_host); // => localhost
 * ```
 * @throws `NOT_COMPILED` if the file was built without the plugin. Reading a required field throws `MISSING` if
 * neither the base nor a module has it.
 */
export const lawOfDemeter: (base: string, options?: { prefix?: string }) => ClassDecorator = () =>
  notCompiled("lawOfDemeter");

/**
 * Makes a getter run once for each instance. On a module this is a factory provider: its value can be
 * injected, and is finalized when the module is disposed of.
 *
 * @example
 * ```ts
 * import { cached, module } from "reactor-di";
 *
 * @module
 * class App {
 *   host = "localhost";
 *   @cached get url() { return new URL(`https://${this.host}`); }
 * }
 * const app = new App();
 * console.log(app.url === app.url); // => true
 * ```
 * @throws `NOT_COMPILED` if the file was built without the plugin. A read throws `CYCLE` if the getter depends on
 * itself, and `DISPOSED` after `dispose`. An error from the getter passes through, and is not cached.
 */
export const cached: Cached = () => notCompiled("cached");
