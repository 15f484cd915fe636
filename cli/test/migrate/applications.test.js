import { expect } from "chai";
import {
  buildWithPlugin,
  buildWithTsc,
  expectSound,
  filesOfApp,
  folderWith,
  leftoversIn,
  migrate,
  node,
  sourcesIn,
} from "./projects.js";

const APPLICATIONS = [
  { name: "rentals", library: "tsyringe", staying: [] },
  { name: "warehouse", library: "inversify", staying: [] },
  {
    name: "helpdesk",
    library: "@nestjs/common",
    staying: ["The provider of CurrentUser", "The provider of APP_INTERCEPTOR"],
  },
];

for (const { name, library, staying } of APPLICATIONS) {
  describe(`migrate, on an application that uses ${library}`, () => {
    const behaves = async () =>
      expect(await node(folder, "behaviour.mjs")).to.equal("All behaves as expected.\n");
    let folder;
    let report;

    before(async () => {
      folder = folderWith(filesOfApp(name));
      expect(
        Object.values(sourcesIn(folder))
          .join("")
          .match(/^(export )?(abstract )?class /gm),
      ).to.have.lengthOf.at.least(25);
      await buildWithTsc(folder);
      await behaves();
      report = await migrate(folder, "--write");
    });

    it("keeps its behaviour", async () => {
      buildWithPlugin(folder);
      await behaves();
    });

    it("passes tsc and check", () => expectSound(folder));

    it("changes nothing at a second run", async () => {
      const sources = sourcesIn(folder);
      expect(await migrate(folder, "--write")).to.not.include("Changed");
      expect(sourcesIn(folder)).to.deep.equal(sources);
    });

    it("leaves only what it lists", () => {
      expect(leftoversIn(report).map(({ subject }) => subject)).to.have.members(staying);
      const text = Object.values(sourcesIn(folder)).join("");
      if (staying.length === 0) expect(text).to.not.include(`"${library}"`);
      expect(report).to.include("reactor-di check");
    });

    it("keeps every comment", () => {
      const commentsOf = (files) =>
        Object.values(files)
          .join("")
          .match(/\/\/ .*|\/\*\*.*/g);
      const { "behaviour.mjs": _, ...before } = filesOfApp(name);
      expect(commentsOf(sourcesIn(folder))).to.include.members(commentsOf(before));
    });
  });
}
