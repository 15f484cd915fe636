/** How long a scope waits for work that should stop at once, such as the source of a cancelled body. */
export const SHORT_WAIT_MS = 500;

/** How long a scope waits for code that we did not wrap, and that may never finish. */
export const LONG_WAIT_MS = 30_000;

/** Settles as `work` does, or resolves with `undefined` if that takes longer than `milliseconds`. */
export function withTimeLimit<Result>(
  milliseconds: number,
  work: Promise<Result>,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
