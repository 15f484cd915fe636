export function isTypeScript(filename: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(filename);
}

export function isDeclaration(filename: string): boolean {
  return /\.d\.[cm]?ts$/.test(filename);
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

/** In a `.ts` file `<T>x` is a type assertion. JavaScript has no such clash, and Next allows JSX in `.js`. */
export function mayHaveJsx(filename: string): boolean {
  return !/\.[cm]?ts$/.test(filename);
}

/** Whether a file may hold decorators. An installed package's JavaScript is compiled already. */
export function isSource(filename: string): boolean {
  if (isTypeScript(filename)) return !isDeclaration(filename);
  return /\.(?:[cm]?js|jsx)$/.test(filename) && !isInstalled(filename);
}

/** Whether a file is markup with scripts in it. */
export function isComponent(filename: string): boolean {
  return /\.(?:vue|svelte)$/.test(filename);
}
