import { shared } from "../realm.js";

/** The symbols that format 1 leaves on its instances, where they hold nothing now. Threads pass over them. */
export const unusedKeys = /* @__PURE__ */ shared("unusedKeys", /* @__PURE__ */ new Set<symbol>());
