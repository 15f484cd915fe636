// What generated code calls. Published libraries contain such code, so this list only ever grows.
// `spec/generated-code.md` is its contract.
export { ABSENT as absent, BUILD as build, OWNER as owner, SELF as self } from "./realm.js";
export { adopt, construct } from "./wiring/construct.js";
export { ascend, descend, unwind } from "./wiring/cycle.js";
export { define, slot } from "./wiring/define.js";
export { factory } from "./wiring/factory.js";
export { isObject, member } from "./wiring/members.js";
export { argument, inject } from "./wiring/parameters.js";
export { hold, keep, read } from "./wiring/read.js";
export { assign } from "./wiring/slots.js";
