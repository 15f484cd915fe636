import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import { create } from "reactor-di";
import { attach, share } from "reactor-di/threads";
import { COMPILERS } from "../../../../spec/runner/compilers.js";
import { buildProject } from "../../../../spec/runner/project.js";

const PROGRAM = `
  import { cached, CachingStrategy, component, type Local, module } from "reactor-di";
  @component export class Point { set x(_: number) { throw new Error("The setter ran."); } }
  @module(CachingStrategy.THREAD_SAFE)
  export class App {
    declare point: Point;
    declare make: Local<(app: App) => unknown>;
    @cached get first() { return this.make(this); }
    @cached get second() { return this.make(this); }
    @cached get connection(): Local<object> { return { close() {} }; }
  }`;

const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const withProperty = (object, key, descriptor) => Object.defineProperty(object, key, descriptor);

const SAMPLES = {
  "strings of every length around a page of text": () =>
    [0, 1, 16_383, 16_384, 0, 16_385, 0, 70_000, 0, 2].flatMap((length) =>
      ["a", "é", "😀", "\ufeff", "\ud83d", "\ude00"].map((unit) => unit.repeat(length)),
    ),
  "the halves of a surrogate pair in neighbouring strings": () => ["\ufeffa\ud83d", "\ude00b", "c"],
  "values of every size across many chunks": () =>
    list(60_000, (i) => [i, i / 7, `é${i}`, null, BigInt(i), -0, 2 ** 31][i % 7]),
  "more shapes than the encoder remembers": () => list(1000, (i) => ({ [`key${i % 150}`]: i, last: true })),
  "objects with the same keys in another order": () => [{ a: 1, b: 2 }, { b: 3, a: 4 }, { a: 5 }],
  "many objects with an own __proto__": () => list(3, (i) => JSON.parse(`{ "__proto__": { "i": ${i} } }`)),
};

for (const compiler of COMPILERS) {
  describe(`the format of shared data, through ${compiler.name}`, () => {
    let App, Point;
    before(
      async () => ({ App, Point } = await buildProject(compiler, { "input.ts": PROGRAM }).load("input.js")),
    );

    function sharedPair(make) {
      const app = create(App, { make });
      return [app, attach(App, share(app))];
    }

    function copyOf(make) {
      const [app, other] = sharedPair(make);
      void app.first;
      return other.first;
    }

    for (const [title, make] of Object.entries(SAMPLES)) {
      it(`keeps ${title}`, () => {
        const copy = copyOf(make);
        deepStrictEqual(copy, make());
        expect(copy.map((item) => Object.keys(Object(item)).slice(0, 2))).to.deep.equal(
          make().map((item) => Object.keys(Object(item)).slice(0, 2)),
        );
      });
    }

    it("tells apart objects that differ only in what is enumerable, arrays included", () => {
      const flags = [true, false, false, true];
      const copy = copyOf(() =>
        flags.flatMap((enumerable) =>
          [{}, []].map((one) => withProperty(one, "id", { value: 1, enumerable })),
        ),
      );
      expect(copy.map((one) => [one.id, Object.keys(one).length > 0])).to.deep.equal(
        flags.flatMap((flag) => [
          [1, flag],
          [1, flag],
        ]),
      );
    });

    it("runs no setter of a class, for any of its instances", () => {
      const copy = copyOf(() =>
        list(3, (value) => withProperty(new Point(), "x", { value, enumerable: true })),
      );
      expect(copy.map(({ x }) => x)).to.deep.equal([0, 1, 2]);
      expect(copy[2]).to.be.an.instanceOf(Point).and.satisfy(Object.isFrozen);
    });

    it("puts each thread's own value of a Local member into every kind of container", () => {
      const [app, other] = sharedPair(({ connection }) => [
        connection,
        { connection },
        new Set([1, connection, 2]),
        new Map([[connection, connection]]),
      ]);
      for (const { first, connection } of [app, other]) {
        deepStrictEqual(first, app.make({ connection }));
        expect(first[0]).to.equal(connection);
      }
      expect(other.connection).to.not.equal(app.connection);
    });

    it("forgets the objects of a value that was refused, so a later value can hold them", () => {
      const part = { id: 1 };
      const values = [{ part, bad: [() => {}] }, [part], { part }];
      const [app, other] = sharedPair(() => values.shift());
      expect(() => app.first).to.throw("App.first.bad[0] cannot be shared");
      void [app.first, app.second];
      expect(other.second.part).to.equal(other.first[0]).and.deep.equal({ id: 1 });
    });

    it("names the path of a value that cannot be shared, through every kind of container", () => {
      const bad = Symbol("bad");
      const fail = () => expect.fail("The accessor ran.");
      const paths = {
        ".values()[1]": new Set([1, bad]),
        ".keys()[1].key": new Map([
          [1, 2],
          [{ key: bad }, 3],
        ]),
        ".get(7)[2]": new Map([[7, Object.assign([], { 2: bad })]]),
        '["a b"][0]': { "a b": withProperty([1], 0, { get: fail }) },
        ".list[1]": { list: withProperty([1, 2], 1, { set: fail }) },
      };
      for (const [path, value] of Object.entries(paths))
        expect(() => copyOf(() => value)).to.throw(`App.first${path} cannot be shared`);
    });
  });
}
