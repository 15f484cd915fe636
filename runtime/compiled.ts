// What generated code calls. Published libraries contain such code, so this list only ever grows.
// `spec/generated-code.md` is its contract.
export { KEY as key } from "./realm.js";
export { awaited } from "./startup/awaited.js";
export { builder } from "./wiring/builder.js";
export { cached } from "./wiring/cached.js";
export { define } from "./wiring/define.js";
// Until `start`, generated code must not ask a module inline: that would run its awaited getters.
export { makeIndirect as unstarted } from "./wiring/identity.js";
export {
  above,
  ask,
  base,
  fill,
  forwarded,
  from,
  keep,
  outer,
  pass,
  read,
  stateFor as stateOf,
  write,
} from "./wiring/inline.js";
export { extend, own, slot, state } from "./wiring/instances.js";
export { list } from "./wiring/lists.js";
export { argument } from "./wiring/parameters.js";
export { path } from "./wiring/paths.js";
export { inlineOwner as owner, isUsual, selfOf as self, slotsOf as slots } from "./wiring/state.js";
