import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { generateProject } from "../../../bench/check/project.js";
import { findChromium } from "../../../scripts/browser.js";
import { ROOT } from "../../../scripts/shell.js";
import { DI, project, run } from "../run.js";

const SHOP = join(ROOT, "cli/test/graph/shop");

/** A name that is markup, or ends a string, in each of the formats. */
const ODD = '</script><img src=x onerror="document.title=1">\\"]`%%{x}&amp;\n';

const ODD_FILES = {
  "main.ts": `import { component, type Lookup, module } from "reactor-di";
    @component class User { declare other: Lookup<object, ${JSON.stringify(ODD)}>; declare __proto__: User; }
    @module class App { declare ${JSON.stringify(ODD)}: User; declare __proto__: User; }`,
};

async function draw(folder, ...args) {
  const { status, stdout, stderr } = await run(folder, ["graph", ...args]);
  expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
  return stdout;
}

const model = async (folder, ...args) => JSON.parse(await draw(folder, "--format", "json", ...args));

describe("graph", () => {
  it("has modules as groups, providers with their lifetimes, and each kind of edge", async () => {
    const { modules, nodes, edges } = await model(SHOP);
    expect(modules.map(({ id, kind, owner }) => [id, kind, owner])).to.deep.equal([
      ["Shop", "root", null],
      ["Shop/orders", "nested", "Shop"],
      ["Shop/Visit", "scope", "Shop"],
    ]);
    expect(nodes.map(({ id, type, lifetime }) => `${id}: ${type} ${lifetime}`)).to.have.members([
      "Shop.settings: Settings cached",
      "Shop.mailer: Mailer cached",
      "Shop.pool: Pool cached",
      "Shop/orders.db: Pool input",
      "Shop/orders.repository: Repository cached",
      "Shop/orders.checkout: Checkout cached",
      "Shop/Visit.user: string input",
      "Shop/Visit.cart: Cart scoped",
      "Shop/Visit.receipt: Receipt transient",
    ]);
    expect(edges)
      .to.have.lengthOf(11)
      .and.to.include.deep.members([
        { from: "Shop.mailer", to: "Shop.settings", kind: "injected", fields: ["_settings"] },
        { from: "Shop.mailer", to: "Shop.settings", kind: "forwarded", fields: ["_smtpHost", "_sender"] },
        { from: "Shop/orders.db", to: "Shop.pool", kind: "lookup", fields: ["db"] },
        { from: "Shop.pool", to: "Shop.settings", kind: "read", fields: [] },
      ]);
  });

  it("leads from a Current field to each member that may provide it, and marks what is eager", async () => {
    const folder = project({
      "main.ts": `${DI}
      class Db {}
      @component class Orders { declare db: Current<Db>; }
      @module("not_thread_safe") class App { declare db: Db; declare orders: Eager<Orders>; }
      @module("not_thread_safe") class Transaction { declare db: Db; }
      createScope(create(App), Transaction);`,
    });
    const { nodes, edges } = await model(folder);
    expect(edges).to.have.deep.members([
      { from: "App.orders", to: "App/Transaction.db", kind: "current", fields: ["db"] },
      { from: "App.orders", to: "App.db", kind: "current", fields: ["db"] },
    ]);
    expect(nodes.filter(({ eager }) => eager).map(({ id }) => id)).to.deep.equal(["App.orders"]);
    expect(await draw(folder))
      .to.include("Orders · cached, eager")
      .and.include('-.->|"current"|');
  });

  it("draws one module, with what it uses from above", async () => {
    const { nodes } = await model(SHOP, "Visit");
    expect(nodes.map(({ name }) => name)).to.have.members(["user", "cart", "receipt", "pool", "mailer"]);
  });

  it("names the other lifetimes, and shows what build() makes and a module that is injected", async () => {
    const { nodes, edges } = await model(
      project({
        "main.ts": `import { build, component, type Local, type Make, module } from "reactor-di";
          class Part {}
          @module class Inner {}
          @component class Job { declare port: number; declare inner: Inner; }
          @module("thread_safe") class App { declare one: Make<object, Part>; declare own: Local<Part>; declare inner: Inner; port = 1; }
          @module(JSON.parse("")) class Chosen { declare part: Part; }
          build(new App(), Job);`,
      }),
    );
    expect(nodes.map(({ name, type, lifetime }) => `${name}: ${type} ${lifetime}`)).to.have.members([
      "one: Part shared",
      "own: Part local",
      "part: Part dynamic",
      "port: number value",
      "inner: Inner shared",
      "build(Job): Job transient",
    ]);
    expect(edges.map(({ to }) => to)).to.deep.equal(["App.port", "App.inner"]);
  });

  it("leads from a getter to what it builds, and from a getter or a path to the provider itself", async () => {
    const { nodes, edges } = await model(
      project({
        "part.ts": "export default class {}",
        "main.ts": `${DI}
          import Part from "./part.js";
          class Repo { find() {} }
          @component class Ses { declare region: string; }
          @component class Smtp { constructor(region: string) {} }
          @component class Rent { declare store: Lookup<Repo, "cars.repo">; declare size: Lookup<number, "limits.size">; }
          @module class Cars { declare repo: Repo; }
          @module class App {
            declare cars: Cars;
            declare rent: Rent;
            declare senders: Make<object[], [Ses, Part]>;
            region = "";
            limits = { size: 1 };
            get repo() { return this.cars.repo; }
            @cached get mail() { return build(this, Math.random() > 0.5 ? Ses : Smtp); }
            @cached get found() { return this.repo.find(); }
          }
          new App();`,
      }),
    );
    expect(edges.map(({ from, kind, to }) => `${from} ${kind} ${to}`)).to.have.members([
      "App.rent lookup App/cars.repo",
      "App.rent lookup App.limits",
      "App.mail builds App.build(Ses)",
      "App.mail builds App.build(Smtp)",
      "App.build(Ses) injected App.region",
      "App.build(Smtp) injected App.region",
      "App.senders builds App.senders[0]",
      "App.senders builds App.senders[1]",
      "App.senders[0] injected App.region",
      "App.found read App.repo",
      "App.repo read App/cars.repo",
    ]);
    expect(nodes.find(({ name }) => name === "senders[1]")).to.include({ type: "part" });
  });

  it("tells the edges apart in Mermaid and in DOT", async () => {
    const mermaid = await draw(SHOP);
    expect(mermaid).to.match(
      /^flowchart LR\n {2}subgraph n0\["Shop"]\n[^]*\n {4}subgraph n1\["orders: Orders"]/,
    );
    for (const arrow of [" --> ", " -.->|", " ==>|", " --o "]) expect(mermaid).to.include(arrow);
    const dot = await draw(SHOP, "-f", "dot");
    for (const style of ["solid", "dashed", "bold"])
      expect(dot).to.match(new RegExp(`-> n\\d+ \\[style=${style}`));
  });

  it("keeps names as text in Mermaid and in DOT", async () => {
    const folder = project(ODD_FILES);
    const [, label] = /^ +n1\["([^"]*)<br>[^"]*"]:::transient$/m.exec(await draw(folder));
    expect(label).to.not.match(/[<>`%&\\\]{]/);
    expect(label.replaceAll(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).to.equal(ODD);
    const [, quoted] = /^ +n1 \[label=("(?:[^"\\]|\\.)*"), fillcolor/m.exec(await draw(folder, "-f", "dot"));
    expect(JSON.parse(quoted).replaceAll("&amp;", "&")).to.equal(
      `${ODD.replace("\n", " ")}\nUser · transient`,
    );
  });
});

describe("graph --format html", () => {
  let browser;
  before(async function () {
    this.timeout(900_000);
    const executablePath = findChromium();
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  });
  after(() => browser?.close());

  /** Opens the page of a project. `problems` gets its errors, and each request for anything else. */
  async function open(files) {
    const folder = project(files);
    const url = pathToFileURL(join(folder, "graph.html"));
    writeFileSync(url, await draw(folder, "--format", "html"));
    const page = await browser.newPage({ viewport: { width: 1600, height: 900 }, offline: true });
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("request", (request) => request.url() === url.href || problems.push(request.url()));
    await page.goto(url.href);
    return { page, problems };
  }

  it("sets 200 providers apart, finds one, and shows all of its edges", async () => {
    const { page, problems } = await open(generateProject(198));
    const boxes = await page.$$eval(".node rect", (all) =>
      all.map((each) => each.getBoundingClientRect().toJSON()),
    );
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes).to.have.lengthOf(200);
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).to.deep.equal([]);
    expect(boxes.every(({ left, right, bottom }) => left >= 0 && right <= 1600 && bottom <= 900)).to.equal(
      true,
    );

    expect(await page.locator(".edge.far:visible").count()).to.equal(0);
    await page.fill("#search", "service2x20");
    await page.click("#details button");
    expect(await page.textContent("#details"))
      .to.include("feature2/module.ts")
      .and.include("Uses (6)");
    expect(await page.locator(".edge.far:visible").count()).to.be.at.least(3);
    expect((await page.locator(".node.lit rect").first().boundingBox()).height).to.be.at.least(39);
    expect(problems).to.deep.equal([]);
  });

  it("keeps names as text", async () => {
    const { page, problems } = await open(ODD_FILES);
    await page.locator(".node").first().click();
    expect(await page.textContent("#details h2")).to.equal(ODD);
    expect(await page.textContent(".node text")).to.equal(ODD);
    expect(await page.title()).to.equal("App");
    expect(await page.locator("img").count()).to.equal(0);
    expect(problems).to.deep.equal([]);
  });
});
