import type * as t from "@babel/types";
import { walk } from "../syntax.js";

/** Maps generated code to the source that it stands for. */
export function locate<T extends t.Node>(generated: T, { loc = null }: t.Node): T {
  walk(generated, (node) => (node.loc ??= loc));
  return generated;
}
