import { readFileSync } from "node:fs";

export function isTypeScript(filename: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(filename);
}

export function isDeclaration(filename: string): boolean {
  return /\.d\.[cm]?ts$/.test(filename);
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

/** In a `.ts` file `<T>x` is a type assertion. JavaScript has no such ambiguity, and Next allows JSX in `.js`. */
export function mayHaveJsx(filename: string): boolean {
  return !/\.[cm]?ts$/.test(filename);
}

/** Whether a file is TypeScript or JavaScript that can run. */
export function isScript(filename: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(filename) && !isDeclaration(filename);
}

/** Whether the plugin may compile a file. An installed package's JavaScript has lost the types that it needs. */
export function isSource(filename: string): boolean {
  return isScript(filename) && (isTypeScript(filename) || !isInstalled(filename));
}

/** Whether a file is markup with scripts in it. */
export function isComponent(filename: string): boolean {
  return /\.(?:vue|svelte)$/.test(filename);
}

/** The text of a file. If there is none, a later plugin may supply it, or the tool reports it with its importer. */
export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
