import { isChosen } from "../../options.js";
import { byHand } from "./by-hand.js";
import { awilix, inferDi, inversify, tsyringe, typedInject } from "./peers.js";
import { reactorDi } from "./reactor-di.js";

/** @import { Options } from "../../options.js" */
/** @import { Summary } from "../../report.js" */
/** @import { Contender } from "../classes.js" */

/** @type {Record<string, Contender>} */
const PEERS = {
  "InferDI, classes": inferDi("classes"),
  "InferDI, factories": inferDi("factories"),
  InversifyJS: inversify,
  "typed-inject": typedInject,
  awilix,
  tsyringe,
};

export const INJECTIONS = /** @type {const} */ (["field", "constructor"]);

/** @type {Record<string, Contender>} */
const CONTENDERS = {
  ...Object.fromEntries(INJECTIONS.map((injection) => [`reactor-di, ${injection}`, reactorDi(injection)])),
  ...Object.fromEntries(INJECTIONS.map((injection) => [`by hand, ${injection}`, byHand(injection)])),
  ...PEERS,
};

/** @param {Options} options */
export const contendersOf = (options) =>
  Object.entries(CONTENDERS).filter(([name]) => isChosen(name, options));

/**
 * How many times as fast as the fastest peer reactor-di is, with fields and with constructors, and that peer's name.
 * @param {Record<string, Summary>} results
 * @returns {[number[], string | undefined]}
 */
export function leadsIn(results) {
  const [peer, fastest] =
    Object.entries(results)
      .filter(([name]) => name in PEERS)
      .toSorted(([, a], [, b]) => a.best - b.best)[0] ?? [];
  const leads = INJECTIONS.map(
    (injection) => Number(fastest?.best) / Number(results[`reactor-di, ${injection}`]?.best),
  );
  return [leads, peer];
}
