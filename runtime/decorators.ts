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
  /** One signature for both kinds of decorator, so that the getter's type reaches `dispose`. */
  <T>(options: {
    awaited?: T extends PromiseLike<unknown> ? boolean : false;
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

/** Makes a class a module: it builds its open fields that name a class. */
export const moduleDecorator: ClassDecorator & ((strategy?: CachingStrategy) => ClassDecorator) = () =>
  notCompiled("module");

/** Makes a class a component: its owner fills its open fields and constructor parameters. */
export const component: ClassDecorator & (() => ClassDecorator) = () => notCompiled("component");

/** Forwards each open field `prefix + name` to `this[base][name]`. Implies `@component`. */
export const lawOfDemeter: (base: string, options?: { prefix?: string }) => ClassDecorator = () =>
  notCompiled("lawOfDemeter");

/** Runs a getter once per instance. With `awaited`, `start` runs it, and components get what it resolves to. */
export const cached: Cached = () => notCompiled("cached");
