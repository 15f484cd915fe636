import { byHand } from "./by-hand.js";
import { awilix, inferDi, inversify, tsyringe, typedInject } from "./peers.js";
import { reactorDi } from "./reactor-di.js";

/** @import { Contender } from "../classes.js" */

/** @type {Record<string, Contender>} */
export const PEERS = {
  "InferDI, classes": inferDi("classes"),
  "InferDI, factories": inferDi("factories"),
  InversifyJS: inversify,
  "typed-inject": typedInject,
  awilix,
  tsyringe,
};

export const INJECTIONS = /** @type {const} */ (["field", "constructor"]);

/** @type {Record<string, Contender>} */
export const CONTENDERS = {
  ...Object.fromEntries(INJECTIONS.map((injection) => [`reactor-di, ${injection}`, reactorDi(injection)])),
  ...Object.fromEntries(INJECTIONS.map((injection) => [`by hand, ${injection}`, byHand(injection)])),
  ...PEERS,
};
