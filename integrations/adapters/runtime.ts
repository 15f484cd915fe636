// All that the adapters need of the runtime beyond its public entry.
export { checkClass, checkInstance, type Values } from "../../runtime/arguments.js";
export { lineOf } from "../../runtime/wiring/identity.js";
export { isThenable } from "../../runtime/wiring/promises.js";
