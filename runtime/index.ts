// A binding named `module` would break the CommonJS build.
export { cached, component, lawOfDemeter, moduleDecorator as module } from "./decorators.js";
export { ReactorDiError } from "./error.js";
export { intercept, type Provided } from "./intercept.js";
export { dispose } from "./lifecycle/dispose.js";
export type { DisposeOptions, Progress } from "./lifecycle/options.js";
export { start, type StartOptions } from "./lifecycle/start.js";
export type { Current, Eager, Local, Lookup, Make, Transient } from "./markers.js";
export { override } from "./overrides/override.js";
export { build, create, createScope } from "./scopes/create.js";
export { CachingStrategy } from "./strategy.js";
