import * as di from "reactor-di/compiled";
export class Queue {
  static [di.key] = di.define(this, "Queue", (owner) => di.own(owner, new this()[di.key]), {
    fields: {
      broker: {},
    },
  });
  [di.key] = di.state(this, {
    broker: null,
  });
  get broker() {
    const state = di.stateOf(this[di.key], this);
    return (di.slots(state).broker ??= di.keep(
      state,
      "broker",
      di.above(state, "broker" in di.owner(state)).broker,
    ));
  }
}
