import { PAGES } from "./pages.js";
import { programsOf, testPrograms } from "./programs.js";

/** These pages have tests of their own. */
const ELSEWHERE = ["docs/api.md", "docs/tutorial.md"];

describe("the samples in the docs", () => {
  testPrograms(PAGES.filter((page) => !ELSEWHERE.includes(page)).flatMap((page) => programsOf(page)));
});
