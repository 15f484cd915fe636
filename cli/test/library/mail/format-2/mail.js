import * as di from "reactor-di/compiled";
import * as mailerExports from "./mailer.js";
import * as queueExports from "./queue.js";
export class Clock {
  now = 0;
}
const Mail$logger = di.slot("logger");
export class Mail {
  static [di.key] = di.define(this, "Mail", (owner) => di.own(owner, new this()[di.key]), {
    strategy: "not_thread_safe",
    fields: {
      mailer: () => mailerExports.Mailer,
      clock: () => Clock,
      queue: () => queueExports.Queue,
      logger: di.cached(Mail$logger),
    },
  });
  [di.key] = di.state(this, {
    mailer: null,
    clock: null,
    queue: null,
    [Mail$logger]: null,
  });
  get mailer() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).mailer ??= di.builder(
      state,
      mailerExports.Mailer,
      mailerExports.Mailer?.[di.key],
    )(state, "mailer"));
  }
  get clock() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).clock ??= di.isUsual(state) ? new Clock() : di.read(state, "clock"));
  }
  get queue() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).queue ??= di.builder(
      state,
      queueExports.Queue,
      queueExports.Queue?.[di.key],
    )(state, "queue"));
  }
  get logger() {
    const state = di.stateOf(this[di.key], this);
    return di.slots(state)[Mail$logger] ?? di.read(state, Mail$logger);
  }
  [Mail$logger]() {
    return {};
  }
}
