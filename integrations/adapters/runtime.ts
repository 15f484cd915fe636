// All that the adapters need of the runtime beyond its public entry.
export { checkClass, checkInstance, type Values } from "../../runtime/lifetime/arguments.js";
export { lineOf } from "../../runtime/lifetime/contents.js";
