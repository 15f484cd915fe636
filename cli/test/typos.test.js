import { expect } from "chai";
import fc from "fast-check";
import { similarNames } from "../../dist/esm/cli/typos.js";

/** The Levenshtein distance, by its definition. */
function distance(a, b) {
  if (a === "" || b === "") return a.length + b.length;
  const [x, y] = [a.slice(1), b.slice(1)];
  return a[0] === b[0] ? distance(x, y) : 1 + Math.min(distance(x, b), distance(a, y), distance(x, y));
}

describe("similarNames", () => {
  it("gives what comparing with every name gives", () => {
    const word = fc.string({ unit: fc.constantFrom(..."abAc"), minLength: 1, maxLength: 6 });
    const agrees = (name, names) => {
      const editsTo = (other) => distance(name.toLowerCase(), other.toLowerCase());
      const limit = Math.min(Math.ceil(name.length / 3), name.length - 1);
      const expected = names
        .filter((each) => each !== name && editsTo(each) <= limit)
        .toSorted((a, b) => editsTo(a) - editsTo(b));
      expect([...similarNames(name, [new Map(names.map((each) => [each, true]))])]).to.deep.equal(expected);
    };
    fc.assert(fc.property(word, fc.uniqueArray(word, { maxLength: 30, size: "max" }), agrees), { seed: 1 });
  });
});
