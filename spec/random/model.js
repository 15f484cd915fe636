import { lineageOf } from "./grammar.js";

// The rules of `spec/wiring.md`, interpreted as plainly as possible. It shares no code with the product.

const NOTHING = Symbol("nothing");
const failure = (code, details) => Object.assign(new Error(code), { code, ...details });

class Instance {
  /** Plain properties and assigned values. */
  own = new Map();
  /** What was built, or came from an owner. */
  kept = new Map();
  isFrozen = false;

  constructor(lineage, owner) {
    this.lineage = lineage;
    this.owner = owner;
  }

  declarationOf(name) {
    for (const declarer of this.lineage) {
      const member = declarer.members.find(
        (each) => each.name === name && each.kind !== "value" && each.kind !== "object",
      );
      if (member) return { member, declarer };
    }
    return undefined;
  }
}

class Method {
  constructor(receiver) {
    this.receiver = receiver;
  }
}

/** The same interface as `world.js` gives a compiled program. */
export class Model {
  log = [];
  /** How many paths have led to a value. */
  paths = 0;
  #classes;
  #building = [];
  #reading = [];
  #waiting = [];
  /** Modules that nest without end can make the plain reading of R3 exponential. */
  #fuel = 200_000;

  constructor({ classes }) {
    this.#classes = classes;
  }

  create(index) {
    return this.#construct(index, undefined);
  }

  classOf(value) {
    return value instanceof Instance ? value.lineage[0].index : undefined;
  }

  /** For a method, what it returns when called on nothing: the object that it is bound to. */
  asMethod(value) {
    return value instanceof Method ? value : undefined;
  }

  assign(self, name, value) {
    if (self.isFrozen) throw new TypeError("frozen");
    self.own.set(name, value);
  }

  read(self, name) {
    if (this.#fuel-- < 0) throw failure("UNMODELLED");
    if (!(self instanceof Instance)) return self[name];
    if (self.own.has(name)) return self.own.get(name);
    const { member, declarer } = self.declarationOf(name) ?? {};
    if (!member) return undefined;
    if (member.kind === "method") return new Method(undefined);
    if (member.kind === "getter") return this.read(self, member.reads);
    if (member.kind === "cached")
      return this.#provide(self, name, true, () => (member.reads ? this.read(self, member.reads) : {}));
    if (!isProvider(member, declarer)) return this.#watch(self, member);
    const isKept = member.type.kind !== "transient" && (declarer.strategy ?? "DISABLED") !== "DISABLED";
    const build = (key, target) => this.#provide(self, key, isKept, () => this.#construct(target, self));
    const { target, targets } = member.type;
    if (!targets) return build(name, target);
    return this.#provide(self, name, isKept, () =>
      targets.map((each, index) => build(`${name}[${index}]`, each)),
    );
  }

  #provide(self, name, isKept, make) {
    if (self.kept.has(name)) return self.kept.get(name);
    if (this.#building.some((other) => other.self === self && other.name === name)) throw failure("CYCLE");
    this.#building.push({ self, name });
    try {
      const value = make();
      if (isKept) self.kept.set(name, value);
      return value;
    } finally {
      this.#building.pop();
    }
  }

  /** O7. A cycle through a construction is that one's to notice. */
  #watch(self, member) {
    const depth = this.#building.length;
    if (
      this.#reading.some((other) => other.self === self && other.member === member && other.depth === depth)
    )
      throw failure("CYCLE");
    this.#reading.push({ self, member, depth });
    try {
      return this.#resolve(self, member);
    } finally {
      this.#reading.pop();
    }
  }

  /** R2 to R5. */
  #resolve(self, member) {
    const { name, type } = member;
    const forwards = type.kind === "lookup" ? [] : self.lineage.toReversed().flatMap((each) => each.forwards);
    for (const { base, prefix } of forwards) {
      if (base === name || !name.startsWith(prefix)) continue;
      const source = this.#base(self, name, base);
      if (has(source, name.slice(prefix.length))) return this.#take(source, name.slice(prefix.length));
    }
    if (self.kept.has(name)) return self.kept.get(name);
    const value = this.#ask(self.owner, name, type.exact);
    if (value !== NOTHING) return self.kept.set(name, value).get(name);
    if (member.optionalBy) return undefined;
    throw failure("MISSING", { self, field: name });
  }

  /** A base is absent if nothing provides it, or if it is itself waiting for a base. */
  #base(self, name, base) {
    if (this.#waiting.some((other) => other.self === self && other.name === base)) return undefined;
    this.#waiting.push({ self, name });
    try {
      return this.read(self, base);
    } catch (error) {
      if (error.self === self && error.field === base) return undefined;
      throw error;
    } finally {
      this.#waiting.pop();
    }
  }

  /** R9. */
  #ask(first, name, exact) {
    const whole = this.#askOwners(first, name, exact);
    if (whole !== NOTHING || !exact) return whole;
    const value = this.#follow(exact.split("."), (head) => this.#askOwners(first, name, head));
    if (value !== NOTHING) this.paths++;
    return value;
  }

  #follow(names, find) {
    for (let length = names.length - 1; length > 0; length--) {
      const source = find(names.slice(0, length).join("."));
      if (source === NOTHING) continue;
      const member = (key) => (has(source, key) ? this.#take(source, key) : NOTHING);
      const rest = names.slice(length);
      return has(source, rest.join(".")) ? member(rest.join(".")) : this.#follow(rest, member);
    }
    return NOTHING;
  }

  #askOwners(first, name, exact) {
    for (let owner = first; owner; owner = owner.owner) {
      for (const key of exact ? [exact] : new Set([name, name.replace(/^_/, "")])) {
        if (!has(owner, key)) continue;
        const value = this.#take(owner, key);
        const { member, declarer } = owner.declarationOf(key) ?? {};
        const isInjected = member?.kind === "open" && !isProvider(member, declarer);
        if (
          value !== undefined ||
          !isInjected ||
          !member.optionalBy ||
          owner.own.has(key) ||
          owner.kept.has(key)
        )
          return value;
      }
    }
    return NOTHING;
  }

  #take(source, name) {
    const isMethod =
      source instanceof Instance &&
      !source.own.has(name) &&
      source.declarationOf(name).member.kind === "method";
    return isMethod ? new Method(source) : this.read(source, name);
  }

  #construct(index, owner) {
    const self = new Instance(lineageOf(this.#classes[index], this.#classes), owner);
    const constructing = self.lineage.find((each) => each.construction);
    const given = constructing?.construction.parameters.map((parameter) => this.#argument(owner, parameter));
    for (const each of self.lineage.toReversed()) {
      for (const { kind, name, value, keys } of each.members) {
        if (kind === "value") self.own.set(name, value);
        if (kind === "object")
          self.own.set(name, Object.fromEntries(keys.map((key) => [key, `C${each.index}.${key}`])));
      }
      if (each.construction)
        this.#runConstructor(self, each, each === constructing ? given : ["super", "super", "super"]);
    }
    return self;
  }

  #argument(owner, { name, form, exact }) {
    if (form === "default") return "default";
    const value = this.#ask(owner, name, exact);
    if (value === NOTHING && owner && form === "required") throw failure("MISSING");
    return value === NOTHING ? undefined : value;
  }

  #runConstructor(self, { index, construction: { parameters, logs, reads, freezes } }, values) {
    for (const [place, { name, isProperty }] of parameters.entries()) {
      self.own.set(`${name}$${index}`, values[place]);
      if (isProperty) self.own.set(name, values[place]);
    }
    if (logs) this.log.push(index);
    if (reads) self.own.set(`read$${index}`, this.read(self, reads));
    self.isFrozen = freezes;
  }
}

function isProvider({ type, optionalBy }, declarer) {
  const isBuilt =
    ["make", "transient", "list"].includes(type.kind) || (type.kind === "class" && optionalBy !== "union");
  return isBuilt && declarer.role === "module";
}

function has(source, name) {
  if (source instanceof Instance) return source.own.has(name) || !!source.declarationOf(name);
  // Of the names in use, a function has only `name`, and a primitive none.
  if (source instanceof Method && name === "name") throw failure("UNMODELLED");
  return typeof source === "object" && source !== null && Object.hasOwn(source, name);
}
