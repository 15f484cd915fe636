export { nearest } from "../runtime/wiring/nearest.js";

/**
 * Whether one name is so like another that it is hardly meant: a letter is dropped, added, changed or swapped
 * with the next, or only the case differs. Short names differ by a letter on purpose.
 */
export function isTypoOf(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  if (a === b) return written !== meant;
  // `db1` and `db2`, or `user` and `users`, are two things.
  if (Math.max(a.length, b.length) < 5 || a.replace(/(\d+|s)$/, "") === b.replace(/(\d+|s)$/, ""))
    return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1);
}
