/** Deno has Node's hooks, but runs TypeScript by itself, and takes it for an ES module unless it is told otherwise. */
export const IS_DENO: boolean = "Deno" in globalThis;
