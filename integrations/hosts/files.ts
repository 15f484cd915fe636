export function isTypeScript(filename: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(filename);
}

/** In a `.ts` file `<T>x` is a type assertion. JavaScript has no such clash, and Next allows JSX in `.js`. */
export function mayHaveJsx(filename: string): boolean {
  return !/\.[cm]?ts$/.test(filename);
}

/** Whether a file may hold decorators. An installed package's JavaScript is compiled already. */
export function isSource(filename: string): boolean {
  if (isTypeScript(filename)) return !/\.d\.[cm]?ts$/.test(filename);
  return /\.(?:[cm]?js|jsx)$/.test(filename) && !/[\\/]node_modules[\\/]/.test(filename);
}
