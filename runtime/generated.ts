// What generated code calls, as `reactor-di/runtime`. Published libraries contain such code, so this list only ever grows.
// `spec/generated-code.md` is its contract.
export { define } from "./engine/define.js";
export { extend, state } from "./engine/instances.js";
export { read } from "./engine/read.js";
export { key } from "./engine/state.js";
export { write } from "./engine/write.js";
export { awaited } from "./fields/awaited.js";
export { cached, symbol } from "./fields/cached.js";
export { current } from "./fields/current.js";
export { forward } from "./fields/forward.js";
export { inject } from "./fields/inject.js";
export { list } from "./fields/list.js";
export { path } from "./fields/path.js";
export { provide } from "./fields/provide.js";
