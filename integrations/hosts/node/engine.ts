/** Deno has Node's hooks, but runs TypeScript by itself, and treats a file as an ES module by default. */
export const IS_DENO: boolean = "Deno" in globalThis;
