// A binding named `module` would break the CommonJS build.
export { cached, component, lawOfDemeter, moduleDecorator as module } from "./decorators.js";
export { ReactorDiError } from "./error.js";
export { build, create, createScope } from "./lifetime/create.js";
export { dispose } from "./lifetime/dispose.js";
export { override } from "./lifetime/override.js";
export type { Local, Lookup, Make, Transient } from "./markers.js";
export { CachingStrategy } from "./strategy.js";
