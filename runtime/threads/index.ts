export { attach } from "./attach.js";
export { resolveAsync } from "./resolve-async.js";
export { share } from "./share.js";
export { supervise } from "./supervise.js";
