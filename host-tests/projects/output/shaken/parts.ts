import { cached, CachingStrategy, component, lawOfDemeter, module } from "reactor-di";
import type { Current, Lookup, Make } from "reactor-di";

@component
export class OnlyParameters {
  constructor(readonly host: string) {}
}

@component
export class OnlyPrivateGetter {
  constructor(readonly host: string) {}
  @cached get #unread(): object {
    return {};
  }
}

@component
export class WithField {
  declare host: string;
}

@component
export class Subclass extends OnlyParameters {
  declare port: number;
}

// Nothing uses the classes below.

@component
export class UnusedParameters {
  constructor(readonly unusedHost: string) {}
}

@lawOfDemeter("unusedSettings")
export class UnusedFields {
  declare unusedSettings: object;
  declare unusedPath: Lookup<string, "unused.path">;
  declare unusedUser: Current<string>;
  @cached get unusedText(): string {
    return "unused";
  }
}

@component
export class UnusedSubclass extends WithField {
  declare unusedPort: number;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class UnusedModule {
  declare unusedPart: UnusedFields;
  declare unusedList: Make<object[], [UnusedParameters, UnusedSubclass]>;
  @cached({ awaited: true, dispose: false }) get unusedDb(): Promise<string> {
    return Promise.resolve("unused");
  }
}
