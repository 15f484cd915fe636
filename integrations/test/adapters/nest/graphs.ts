import { Test } from "@nestjs/testing";
import { expect } from "chai";
import { cached, module as diModule } from "reactor-di";
import { mount } from "reactor-di/nest";
import { failureOf, globally, turns } from "./apps.js";

const NAMES = ["a", "b", "c", "d", "e", "f", "g", "h"];
const MOUNTS = [0, 1, 2];
const NEST = MOUNTS.length;
const SEEDS = Array.from({ length: 60 }, (_, index) => index + 1);

// A mount builds some of these, and takes the others.
@diModule("not_thread_safe")
class Part {
  declare build: (part: Part, name: string) => string;
  @cached get a() {
    return this.build(this, "a");
  }
  @cached get b() {
    return this.build(this, "b");
  }
  @cached get c() {
    return this.build(this, "c");
  }
  @cached get d() {
    return this.build(this, "d");
  }
  @cached get e() {
    return this.build(this, "e");
  }
  @cached get f() {
    return this.build(this, "f");
  }
  @cached get g() {
    return this.build(this, "g");
  }
  @cached get h() {
    return this.build(this, "h");
  }
}

/** Each node needs some of those before it, and is built by Nest or by one of the mounts. */
function graphFor(seed) {
  const random = (limit) => (seed = (seed * 48_271) % 0x7f_ff_ff_ff) % limit;
  const nodes = [];
  const left = [...NAMES];
  while (left.length > 0) {
    const needs = nodes.filter(() => random(3) === 0).map(({ name }) => name);
    const [name] = left.splice(random(left.length), 1);
    nodes.push({ name, needs, home: Math.min(random(5), NEST), delay: random(4), isFaked: random(10) === 0 });
  }
  return nodes;
}

function compile(nodes, built) {
  const make = (name, values) => (built.push(name), `${name}(${values})`);
  const needsOf = (name) => nodes.find((node) => node.name === name).needs;
  const build = (part, name) =>
    make(
      name,
      needsOf(name).map((need) => part[need]),
    );
  const tokens = (some) => Object.fromEntries(some.map(({ name }) => [name, name]));
  const mounts = MOUNTS.map((index) =>
    mount(Part, {
      global: true,
      takes: { build: "build", ...tokens(nodes.filter(({ home }) => home !== index)) },
      offers: tokens(nodes.filter(({ home }) => home === index)),
    }),
  );
  const factories = nodes
    .filter(({ home }) => home === NEST)
    .map(({ name, needs, delay }) =>
      globally({
        provide: name,
        inject: needs,
        useFactory: (...values) => turns(delay).then(() => make(name, values)),
      }),
    );
  const builder = Test.createTestingModule({
    imports: [...mounts, ...factories, globally({ provide: "build", useValue: build })],
  });
  for (const { name } of nodes.filter(({ isFaked }) => isFaked))
    builder.overrideProvider(name).useValue("fake");
  return builder.compile();
}

export function describeGraphs() {
  it("builds each provider once and from the right values, wherever it lives", async () => {
    for (const seed of SEEDS) {
      const [nodes, built, expected] = [graphFor(seed), [], {}];
      const app = await compile(nodes, built);
      for (const { name, needs, isFaked } of nodes) {
        expected[name] = isFaked ? "fake" : `${name}(${needs.map((need) => expected[need])})`;
        expect(app.get(name), `seed ${seed}`).to.equal(expected[name]);
      }
      expect(built, `seed ${seed}`).to.have.members(NAMES.filter((name) => expected[name] !== "fake"));
    }
  });

  it("reports a cycle that passes through a mount, and never hangs", async () => {
    for (const seed of SEEDS) {
      const nodes = graphFor(seed).map((node) => Object.assign(node, { isFaked: false }));
      const [first, last] = [nodes[0], nodes.at(-1)];
      first.home = 0;
      first.needs.push(last.name);
      last.needs.push(first.name);
      expect((await failureOf(compile(nodes, []))).code, `seed ${seed}`).to.equal("CYCLE");
    }
  });
}
