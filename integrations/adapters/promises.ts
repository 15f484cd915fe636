/** The outcome of `work`, or `undefined` if that takes too long. */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
