// A binding named `module` would break the CommonJS build.
export { cached, component, lawOfDemeter, moduleDecorator as module } from "./decorators.js";
export { ReactorDiError } from "./error.js";
export { build, create, createScope } from "./scopes/create.js";
export { dispose } from "./disposal/dispose.js";
export { override } from "./overrides/override.js";
export type { Current, Eager, Local, Lookup, Make, Transient } from "./markers.js";
export { start } from "./startup/start.js";
export { CachingStrategy } from "./strategy.js";
