import type { Injectables } from "./classes/read.js";
import type { Codebase } from "./code/codebase.js";
import type { Facts } from "./code/facts.js";

/** What is known about a project, for the migration from one library. */
export interface Context {
  readonly code: Codebase;
  readonly facts: Facts;
  readonly injectables: Injectables;
}
