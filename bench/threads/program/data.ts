// Copies one shape of data, with `structuredClone` or through a store. Prints the processor time, and the peak
// memory of the process. Without arguments it prints the names of the shapes.
import { cached, CachingStrategy, component, module } from "reactor-di";
import { attach, share } from "reactor-di/threads";

@component
class Point {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

const list = <T>(length: number, item: (i: number) => T): T[] => Array.from({ length }, (_, i) => item(i));

const tree = (depth: number): object =>
  depth === 0 ? { leaf: true } : { depth, left: tree(depth - 1), right: tree(depth - 1) };

const user = (i: number): object => ({
  id: i,
  name: `User ${i}`,
  email: `user${i}@example.com`,
  isActive: i % 3 > 0,
  score: i / 7,
  address: { street: `${i} High Street`, city: "Zürich", zip: String(8000 + (i % 99)) },
  roles: ["reader", "writer"],
});

const SHAPES: Record<string, () => object> = {
  '1,000,000 of `{ i, s: "x" + i }`': () => list(1e6, (i) => ({ i, s: "x" + i })),
  "200,000 nested records from JSON": () => JSON.parse(JSON.stringify(list(2e5, user))) as object,
  "1,000,000 instances of a class": () => list(1e6, (i) => new Point(i, i / 7)),
  "a tree of 1,000,000 nodes": () => tree(19),
  "a `Map` of 500,000 objects": () => new Map(list(5e5, (i) => [`key ${i}`, { i }])),
  "an object with 500,000 keys": () => Object.fromEntries(list(5e5, (i) => [`key ${i}`, i])),
  "a `Set` of 1,000,000 strings": () => new Set(list(1e6, (i) => `word ${i}`)),
  "500,000 pairs `[x, y]`": () => list(5e5, (i) => [i, i + 1]),
  "200,000 objects with a `Date`": () => list(2e5, (i) => ({ i, createdAt: new Date(i) })),
  "an array of 1,000,000 strings": () => list(1e6, (i) => `word ${i}`),
  "an array of 1,000,000 numbers": () => list(1e6, (i) => i / 7),
};

function processorMs(action: () => unknown): number {
  const start = process.cpuUsage();
  action();
  const { user: userTime, system } = process.cpuUsage(start);
  return (userTime + system) / 1000;
}

const peakMb = (): number => (process.resourceUsage().maxRSS * 1024) / 1e6;

function measure(data: object, method: string | undefined): Record<string, number> {
  @module(CachingStrategy.THREAD_SAFE)
  class App {
    @cached get data(): object {
      return data;
    }
    @cached get summary(): object {
      return { data: this.data };
    }
  }
  gc!();
  if (method === "clone") return { ms: processorMs(() => structuredClone(data)), peak: peakMb() };
  const app = new App();
  const handle = share(app);
  const publishMs = processorMs(() => app.data);
  const reader = attach(App, handle);
  const readMs = processorMs(() => reader.data);
  const peak = peakMb();
  // A thread indexes the objects that it has read when it first publishes an object of its own.
  return { ms: publishMs + readMs, peak, readMs, indexMs: processorMs(() => reader.summary) };
}

const [shape, method] = process.argv.slice(2);
console.log(JSON.stringify(shape ? measure(SHAPES[shape]!(), method) : Object.keys(SHAPES)));
