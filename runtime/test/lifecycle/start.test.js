import { expect } from "chai";
import { create, start } from "reactor-di";
import { describeCompiled } from "../program.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");

/** Each module logs its construction. Work that doubled at each level would not end within the test's time-out. */
const moduleOf = (name, members) =>
  `@module("not_thread_safe") export class ${name} { id = log.push("${name}"); ${members} }`;
const AWAITED = '@cached({ awaited: true }) get ready() { return Promise.resolve(log.push("ready")); }';

describeCompiled("start", ({ load }) => {
  const mutual = (count, extra) =>
    times(count, (index) =>
      moduleOf(`M${index}`, times(count, (other) => `declare m${other}: M${other};`) + extra(index)),
    );

  it("builds nothing among 20 modules that provide each other", async () => {
    const { M0, log } = await load(mutual(20, () => ""));
    await start(create(M0));
    expect(log).to.deep.equal(["M0"]);
  });

  it("enters each of their providers once at most, if they lead to an awaited getter", async () => {
    const { M0, log } = await load(mutual(20, (index) => (index === 19 ? AWAITED : "")));
    const app = await start(create(M0));
    expect(log.filter((name) => name !== "ready").length).to.be.within(20, 20 * 20);
    log.length = 0;
    await app.m19.ready;
    expect(log).to.deep.equal([]);
  });

  it("builds nothing among 60 levels that each provide the next twice", async () => {
    const levels = times(60, (index) =>
      moduleOf(`M${index}`, `declare a: M${index + 1}; declare b: M${index + 1};`),
    );
    const { M0, log } = await load(levels + moduleOf("M60", ""));
    await start(create(M0));
    expect(log).to.deep.equal(["M0"]);
  });
});
