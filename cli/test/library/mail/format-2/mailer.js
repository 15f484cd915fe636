import * as di from "reactor-di/compiled";
export class Mailer {
  static [di.key] = di.define(this, "Mailer", (owner) => di.own(owner, new this()[di.key]), {
    forwards: [["_config", "_"]],
    fields: {
      _config: {},
      _sender: {},
      log: {
        lookup: "logger",
      },
      metrics: {
        optional: true,
      },
    },
  });
  [di.key] = di.state(this, {
    _config: null,
    _sender: null,
    log: null,
    metrics: null,
  });
  get _config() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state)._config ??=
      "_config" in di.owner(state) || "_config" in di.outer(state)
        ? di.read(state, "_config")
        : di.keep(state, "_config", di.above(state, "config" in di.owner(state)).config));
  }
  get _sender() {
    const state = di.stateOf(this[di.key], this);
    const base = di.base(state, di.slots(state)._config);
    if (!base) return di.read(state, "_sender");
    if ("sender" in base) return di.forwarded(state, "_sender", base, "sender", di.ask(state, base).sender);
    return di.slots(state)._sender ?? di.read(state, "_sender");
  }
  get log() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).log ??= di.keep(
      state,
      "log",
      di.above(state, "logger" in di.owner(state)).logger,
    ));
  }
  get metrics() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).metrics ??= di.keep(
      state,
      "metrics",
      di.above(state, "metrics" in di.owner(state)).metrics,
    ));
  }
  sent = 0;
}
export class Socket {
  static [di.key] = di.define(
    this,
    "Socket",
    (owner) => new this(di.pass(owner, this, "port", di.from(owner, "port" in di.self(owner)).port)),
    {
      parameters: {
        port: {},
      },
    },
  );
  constructor(port = di.argument(new.target, "port"), tries = 3) {
    this.port = port;
    this.tries = tries;
  }
}
