import { expect } from "chai";
import { generateMistakes, MISTAKES } from "../../../bench/check/mistakes.js";
import { DI, expectMarked, findingsIn, project, run } from "../run.js";

describe("check, on a large project,", () => {
  it("corrects each of three misspelt fields in 1,000 classes", async () => {
    const findings = await findingsIn(project(generateMistakes("three misspelt fields", 1000)));
    expect(findings).to.have.lengthOf(3000);
    for (const { message, remedy } of findings)
      expect(remedy).to.include(`Rename it to service${/servce(\d+)/.exec(message)[1]},`);
  });

  for (const [kind, { code, count }] of Object.entries(MISTAKES).slice(1)) {
    it(`finds ${kind} in every class`, async () => {
      const findings = await findingsIn(project(generateMistakes(kind, 50)));
      expect(findings.filter((finding) => finding.code === code).length).to.be.within(
        50 * count,
        50 * count + 1,
      );
    });
  }

  it("lists no dependency in two cycles", async () => {
    const ids = Array.from({ length: 200 }, (_, id) => id);
    const classes = ids.map(
      (id) => `@component class C${id} { constructor(c${id + 1}: unknown, c0: unknown) {} }`,
    );
    const providers = ids.map((id) => `declare c${id}: C${id};`);
    const main = `${DI}\n${classes.join("\n")}\n@module class App { c200 = 1; ${providers.join("\n")} }\nnew App();`;
    const edges = (await findingsIn(project({ "main.ts": main }))).flatMap(({ message }) => {
      const steps = message.match(/App\.c\d+/g);
      return steps.slice(1).map((step, index) => `${steps[index]} ${step}`);
    });
    expect(edges).to.have.lengthOf.at.least(200).and.lengthOf(new Set(edges).size);
  });
});

describe("check, on deeply nested code,", () => {
  const source = (expression) => `${DI}
@component class Page {
  declare titel: string; // error MISSING
  text = ${expression};
}
@module class App { title = ""; declare page: Page; }
new App();`;

  it("reads 5,000 strings that are joined by +", () =>
    expectMarked({ "main.ts": source(Array(5000).fill('"a"').join(" + ")) }));

  it("says so if the nesting is beyond it, and does not call that a syntax error", async () => {
    const { status, stderr } = await run(project({ "main.ts": source(`""${".trim()".repeat(20_000)}`) }), [
      "check",
    ]);
    expect(status).to.equal(2);
    expect(stderr).to.match(/^reactor-di: main.ts cannot be parsed: Its code is nested too deeply. Split/);
  });
});
