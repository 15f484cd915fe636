import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { BOM } from "../encoding.js";
import { shownPath } from "../paths.js";
import type { PlannedFile } from "./plan.js";

/** A unified diff that `git apply` and `patch -p1` accept in the working folder. */
export function diffOf({ path, before, after, encoding }: PlannedFile): string {
  const name = shownPath(path);
  const bom = encoding.hasBom && encoding.charset === "utf8" ? BOM : "";
  return createTwoFilesPatch(
    before === undefined ? "/dev/null" : `a/${name}`,
    `b/${name}`,
    bom + (before ?? ""),
    bom + after,
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  );
}
