import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * Deletes the declaration files that no entry of `exports` leads to. They are small, but many.
 * @param {string} root The folder of `package.json` and `dist`.
 */
export function pruneDeclarations(root) {
  /** @type {Set<string>} */
  const reached = new Set();
  /**
   * Marks what the relative paths in a text stand for.
   * @param {string} text
   * @param {string} folder
   */
  function follow(text, folder) {
    for (const [, stem, format] of text.matchAll(/["'](\.\.?\/[^"']*?)\.(?:d\.)?([cm]?)[jt]s["']/g)) {
      const path = join(folder, `${stem}.d.${format}ts`);
      if (reached.has(path) || !existsSync(path)) continue;
      reached.add(path);
      follow(readFileSync(path, "utf8"), dirname(path));
    }
  }
  follow(readFileSync(join(root, "package.json"), "utf8"), root);

  for (const name of readdirSync(join(root, "dist"), { recursive: true, encoding: "utf8" })) {
    const path = join(root, "dist", name);
    if (/\.d\.[cm]?ts$/.test(name) && !reached.has(path)) rmSync(path);
  }
}
