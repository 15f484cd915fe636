import { module } from "reactor-di";
import { Report } from "../covered/report.js";

@module
class App {
  declare report: Report;
  settings = { title: "Title" };
  user = "author";
  footer = ".";
  rows = ["row"];
  separator = " ";
}

test("a report that a module builds", () => {
  const { report } = new App();
  expect(report.print(true)).toBe("Title author row");
  expect(report.print(false)).toBe("Title author row.");
});
