import { cached, component, type Local, type Lookup, type Make, module } from "reactor-di";
@component
export class Play {
  declare player: Lookup<string, "audio.player">;
}
@component
class Skip {
  declare queue: string;
  declare db: number;
}
@component
export class Bare {}
@module("not_thread_safe")
export class Bot {
  declare shown: Make<object[], [Bare, Play]>;
  @cached({ awaited: true }) get db(): Local<Promise<number>> {
    return Promise.resolve(1);
  }
  declare private hidden: Local<Make<object[], [Bare, Skip]>>;
}
