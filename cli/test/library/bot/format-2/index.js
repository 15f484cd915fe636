import * as di from "reactor-di/compiled";
export class Play {
  static [di.key] = di.define(this, "Play", (owner) => di.own(owner, new this()[di.key]), {
    fields: {
      player: {
        lookup: "audio.player",
        path: di.path,
      },
    },
  });
  [di.key] = di.state(this, {
    player: null,
  });
  get player() {
    const state = di.stateOf(this[di.key], this);
    return di.slots(state).player ?? di.read(state, "player");
  }
}
class Skip {
  static [di.key] = di.define(this, "Skip", (owner) => di.own(owner, new this()[di.key]), {
    fields: {
      queue: {},
      db: {},
    },
  });
  [di.key] = di.state(this, {
    queue: null,
    db: null,
  });
  get queue() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).queue ??= di.keep(
      state,
      "queue",
      di.above(state, "queue" in di.owner(state)).queue,
    ));
  }
  get db() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).db ??= di.keep(state, "db", di.above(state, "db" in di.owner(state)).db));
  }
}
export class Bare {
  static [di.key] = di.define(this, "Bare", () => new this());
}
const Bot$db = di.slot("db");
export class Bot {
  static [di.key] = di.define(this, "Bot", (owner) => di.own(owner, new this()[di.key]), {
    strategy: "not_thread_safe",
    fields: {
      ...di.list("shown", [() => Bare, () => Play]),
      db: {
        ...di.awaited(Bot$db, {
          awaited: true,
        }),
        local: true,
      },
      ...di.list("hidden", [() => Bare, () => Skip], {
        local: true,
      }),
    },
  });
  [di.key] = di.unstarted(
    di.state(this, {
      shown: null,
      [Bot$db]: null,
      hidden: null,
    }),
  );
  get shown() {
    const state = di.stateOf(this[di.key], this);
    return di.slots(state).shown ?? di.read(state, "shown");
  }
  get db() {
    const state = di.stateOf(this[di.key], this);
    return di.slots(state)[Bot$db] ?? di.read(state, Bot$db);
  }
  [Bot$db]() {
    return Promise.resolve(1);
  }
  get hidden() {
    const state = di.stateOf(this[di.key], this);
    return di.slots(state).hidden ?? di.read(state, "hidden");
  }
}
