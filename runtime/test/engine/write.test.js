import { expect } from "chai";
import { describeCompiled } from "../program.js";

describeCompiled("Assignment", ({ load }) => {
  it("through super leaves the subclass's accessors in use", async () => {
    const { Doubled, Offset } = await load(`
      @component class Base { declare size: number; @cached get start() { return 1; } }
      export class Doubled extends Base {
        get size() { return super.size + 1; }
        set size(value) { super.size = value * 2; }
      }
      @component export class Offset extends Base {
        @cached get start() { return super.start + 10; }
        reset() { super.start = 5; }
      }`);
    const doubled = new Doubled();
    for (const size of [5, 6]) expect(Object.assign(doubled, { size }).size).to.equal(size * 2 + 1);
    const offset = new Offset();
    offset.reset();
    expect(offset.start).to.equal(15);
    offset.size = 2;
    expect(Object.keys(offset)).to.deep.equal(["size"]);
  });

  it("of a method in a method's place gives dependents a bound one", async () => {
    const { greetings } = await load(`
      @component class Door { declare greet: () => string; }
      @module class App { name = "app"; declare door: Door; greet() { return "real"; } }
      const fakes = { greet(this: App) { return this.name; } };
      const overridden = create(App);
      override(overridden, fakes);
      export const greetings = [create(App, fakes), overridden].map((app) => app.door.greet());`);
    expect(greetings).to.deep.equal(["app", "app"]);
  });
});
