import { cached, CachingStrategy, module } from "reactor-di";
import { Mailer } from "./mailer.js";
import { Queue } from "./queue.js";

export class Clock {
  now = 0;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class Mail {
  declare mailer: Mailer;
  declare clock: Clock;
  declare private queue: Queue;

  @cached get logger(): object {
    return {};
  }
}
