import type * as t from "@babel/types";
import type { Class, File } from "../../babel-plugin/src/model.js";
import type { Bindings } from "./bindings.js";
import type { Usage } from "./usage.js";

/** A parsed and analyzed file. It is immutable, and an edit makes a new one, so it can be the key of a cache. */
export interface Source {
  readonly path: string;
  /**
   * - `own`: the user's source code.
   * - `declared`: a library's declaration file, with the wiring that its compiled code describes.
   * - `untyped`: a compiled class that no declaration file shows.
   */
  readonly kind: "own" | "declared" | "untyped";
  readonly text: string;
  readonly program: t.Program;
  readonly model: File;
  readonly usage: Usage;
  readonly bindings: Bindings;
}

/** A class declaration, without what it inherits. */
export interface Declaration {
  readonly source: Source;
  readonly model: Class;
}
