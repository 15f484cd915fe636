/** Lets every promise that can go on do so. */
export const drain = () => new Promise(setImmediate);

/** Steps of a program that end only when the test says so. `log` has each as it begins. */
export function createSteps() {
  const waiting = new Map();
  return {
    log: [],
    waiting,
    run(name) {
      this.log.push(name);
      return new Promise((resolve, reject) => waiting.set(name, { resolve, reject }));
    },
    /** Ends a step, with `error` if there is one. */
    async end(name, error) {
      await drain();
      const { resolve, reject } = waiting.get(name);
      waiting.delete(name);
      if (error) reject(error);
      else resolve();
      await drain();
    },
  };
}

/** An object whose `result` follows a promise: "pending", "resolved", or what it rejected with. */
export function watch(promise) {
  const watched = { result: "pending" };
  promise.then(
    () => (watched.result = "resolved"),
    (error) => (watched.result = error),
  );
  return watched;
}
