import { expect } from "chai";
import { succeed } from "../runner/processes.js";
import { Project } from "../runner/project.js";
import { tarball } from "../runner/tarball.js";

describe("installing beside versions that reactor-di cannot use", () => {
  let project;
  const installed = () => {
    const { "": _root, ...packages } = JSON.parse(project.read("node_modules/.package-lock.json")).packages;
    return Object.fromEntries(Object.entries(packages).map(([path, { version }]) => [path, version]));
  };
  before(() => (project = new Project("unsupported")));
  after(() => project?.remove());

  it("passes, and moves no other package", async () => {
    await project.install([]);
    const before = installed();
    await project.install([(await tarball()).path]);
    expect(installed()).to.include(before).and.have.property("node_modules/reactor-di");
    expect(await project.run("tsc --version")).to.equal("Version 7.0.2");
    // This fails if any package is outside a range that another one asks for.
    await succeed("npm", ["ls", "--all"], { cwd: project.folder });
  });

  it("leaves it to the transform to name the compilers that it needs", async () => {
    expect(await project.fail("node --import reactor-di/register src/main.ts")).to.include(
      "@swc/core 1.16.18 is not 1.16.20 or a later 1.x, and @babel/core 7.25.9 is not 7.26 or later",
    );
  });

  it("leaves it to the checker to pass over TypeScript 7.0, and a preview of 7.1 without the API", async () => {
    const inPreview = { cwd: project.path("preview") };
    await succeed("npm", ["ci", "--prefer-offline"], inPreview);
    project.write("preview/main.ts", "export {};");
    expect(await project.fail("reactor-di check", { cwd: "preview" }))
      .to.include("@typescript/native is at 7.0.2")
      .and.include("typescript is at 7.1.0-dev.20261004.1, which lacks the API that the checker uses");

    await succeed(
      "npm",
      ["install", "--prefix", ".reactor-di", "--prefer-offline", "typescript@7.1.2"],
      inPreview,
    );
    expect(await project.run("reactor-di check", { cwd: "preview" })).to.equal("");
  });
});
