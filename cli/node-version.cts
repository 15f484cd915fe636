// This file is CommonJS, so that it loads on the versions of Node that it warns about.

/** The message for a Node that cannot `require` an ES module, and so throws `ERR_REQUIRE_ESM`. */
export function nodeTooOld(feature: string): string {
  return `${feature} needs a Node that can require ES modules, and Node ${process.versions.node} cannot. Use Node 20.19, or 22.12 or later, without --no-experimental-require-module.`;
}
