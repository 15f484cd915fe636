import { Report } from "../covered/report.js";

test("a report that is given everything by hand", () => {
  const report = new Report(["row"], " ");
  Object.assign(report, { settings: { title: "Title" }, author: "author", footer: "." });
  expect(report.print(true)).toBe("Title author row");
  expect(report.print(false)).toBe("Title author row.");
});
