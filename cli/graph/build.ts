import { markerOf } from "../../babel-plugin/src/model.js";
import { remember } from "../maps.js";
import { shownPath } from "../paths.js";
import { enclosingMemberOf } from "../source/enclosing.js";
import { pathsReadBy } from "../source/reads.js";
import { type Site, siteOf } from "../source/site.js";
import type { Creation } from "../wiring/creations.js";
import type { Wiring } from "../wiring/index.js";
import { chainOf, type Held, type Instance } from "../wiring/instance.js";
import { elementsIn, lifetimeOf, type Slot } from "../wiring/members.js";
import { isKept } from "../wiring/steps.js";
import type { Edge, EdgeKind, Graph, Group, Lifetime, Node } from "./model.js";

/** Gathers the modules of one or more programs into a graph. */
export class GraphBuilder {
  readonly #groups = new Map<string, Group>();
  readonly #nodes = new Map<string, Node>();
  readonly #edges = new Map<string, Edge & { fields: string[] }>();
  /** The members whose code is still to be searched for what it reads. */
  readonly #unread = new Map<Node, Held>();
  readonly #ids = new Set<string>();

  get graph(): Graph {
    return {
      modules: [...this.#groups.values()],
      nodes: [...this.#nodes.values()],
      edges: [...this.#edges.values()],
    };
  }

  /** Adds some objects, and whatever they use directly. */
  add(wiring: Wiring, instances: readonly Instance[]): void {
    for (const instance of instances) {
      if (instance.shape.isModule) this.#addModule(wiring, instance);
      else if (instance.origin.kind === "call" && instance.owners[0]?.shape.isModule)
        this.#addBuilt(wiring, instance, instance.origin.calls);
    }
    const drawn = new Set(instances);
    for (const [node, held] of this.#unread) if (drawn.has(held.holder)) this.#addReads(wiring, node, held);
    this.#unread.clear();
  }

  #addReads(wiring: Wiring, { id }: Node, { holder, slot }: Held): void {
    const { uses, node } = slot.declarer.model;
    const paths = slot.member ? pathsReadBy(node.body.body[slot.member.index]!) : [];
    const names = uses.flatMap(([user, used]) => (user === slot.name ? used : []));
    for (const name of names.filter((each) => each !== slot.name && holder.shape.slots.has(each))) {
      const long = paths.filter(([first]) => first === name);
      for (const path of long.length > 0 ? long : [[name]])
        this.#edge(id, this.#node(wiring, memberAt(wiring, holder, path)).id, "read");
    }
  }

  #addModule(wiring: Wiring, holder: Instance): void {
    this.#group(holder);
    const { origin, owners, shape } = holder;
    for (const slot of shape.slots.values()) {
      const child = holder.children.get(slot.name);
      if (child?.shape.isModule || !["provider", "list", "cached", "injected"].includes(slot.kind)) continue;
      const { id } = this.#node(wiring, { holder, slot });
      if (slot.kind === "injected") this.#connect(wiring, id, holder, [slot]);
      else if (slot.kind === "list")
        for (const element of elementsIn(shape.slots, slot))
          this.#edge(id, this.#node(wiring, { holder, slot: element }).id, "builds");
      else if (child) this.#connect(wiring, id, child, wiring.dependenciesOf(child));
    }
    const parameters = wiring.dependenciesOf(holder).filter(({ kind }) => kind === "parameter");
    for (const slot of origin.kind === "root" || !owners[0] ? [] : parameters)
      this.#connect(wiring, this.#node(wiring, { holder, slot }).id, holder, [slot]);
  }

  #addBuilt(wiring: Wiring, instance: Instance, calls: readonly Creation[]): void {
    const { name, source, model } = instance.shape;
    const facts = {
      type: name,
      lifetime: "transient",
      site: siteOf(source, model.node.id ?? model.node),
    } as const;
    const { id } = this.#makeNode(instance.owners[0]!, `build(${name})`, facts);
    this.#connect(wiring, id, instance, wiring.dependenciesOf(instance));
    for (const within of calls.flatMap((call) => enclosingMemberOf(call) ?? [])) {
      for (const holder of instance.owners) {
        const slot = within.isStatic ? undefined : holder.shape.slots.get(within.name);
        if (slot?.declarer.model === within.type)
          this.#edge(this.#node(wiring, { holder, slot }).id, id, "builds");
      }
    }
  }

  #connect(wiring: Wiring, from: string, user: Instance, slots: readonly Slot[]): void {
    for (const slot of slots) {
      const answers = wiring.resolver.resolve(user, slot).answers;
      const isForwarded = answers[0]?.kind === "base";
      const kind = isForwarded ? "forwarded" : markerOf(slot.annotation, "Lookup") ? "lookup" : "injected";
      const target = sourceOf(wiring, user, slot, new Set());
      if (target?.holder.shape.isModule) this.#edge(from, this.#node(wiring, target).id, kind, slot.name);
    }
  }

  #edge(from: string, to: string, kind: EdgeKind, field?: string): void {
    const { fields } = remember(this.#edges, JSON.stringify([from, to, kind]), () => ({
      from,
      to,
      kind,
      fields: [],
    }));
    if (field !== undefined && !fields.includes(field)) fields.push(field);
  }

  #node(wiring: Wiring, { holder, slot }: Held): Node {
    const known = this.#nodes.get(JSON.stringify([this.#group(holder).id, slot.name]));
    if (known) return known;
    const product = slot.kind === "provider" ? wiring.productOf(slot) : undefined;
    const type = product?.type() ?? wiring.typeOf(holder, slot);
    const node = this.#makeNode(holder, slot.name, {
      type: product?.kind === "class" ? product.shape.name : type ? wiring.types.print(type) : "unknown",
      lifetime: lifetimeIn(holder, slot),
      site: siteOf(slot.declarer.source, slot.key),
    });
    this.#unread.set(node, { holder, slot });
    return node;
  }

  #makeNode(holder: Instance, name: string, facts: { type: string; lifetime: Lifetime; site: Site }): Node {
    const module = this.#group(holder).id;
    const { type, lifetime, site } = facts;
    return remember(this.#nodes, JSON.stringify([module, name]), () => ({
      id: this.#newId(`${module}.${name}`),
      module,
      name,
      type,
      lifetime,
      ...placeOf(site),
    }));
  }

  #group({ origin, owners: [first], shape }: Instance): Group {
    const above = first && chainOf(first).find((each) => each.shape.isModule);
    const owner = above ? this.#group(above).id : null;
    const member = origin.kind === "provider" ? origin.slot.name : null;
    const place = placeOf({ source: shape.source, ...shape.model.place });
    return remember(this.#groups, JSON.stringify([owner, member, shape.name, place]), () => ({
      id: this.#newId(owner === null ? shape.name : `${owner}/${member ?? shape.name}`),
      name: shape.name,
      kind: ({ root: "root", provider: "nested", call: "scope" } as const)[origin.kind],
      member,
      owner,
      ...place,
    }));
  }

  #newId(wanted: string): string {
    let id = wanted;
    for (let count = 2; this.#ids.has(id); count++) id = `${wanted}#${count}`;
    this.#ids.add(id);
    return id;
  }
}

/** The member of a module that a field gets its value from: for a forwarded field, that of its base. */
function sourceOf(wiring: Wiring, user: Instance, slot: Slot, seen: Set<Slot>): Held | undefined {
  const [answer] = seen.has(slot) ? [] : wiring.resolver.resolve(user, slot).answers;
  if (!answer) return undefined;
  if (answer.kind !== "base") {
    const members = [...(answer.via ?? []), ...(answer.kind === "owner" ? [answer] : [])];
    return members.findLast(({ holder }) => holder.shape.isModule);
  }
  const base = user.shape.slots.get(answer.route.base)!;
  if (user.shape.isModule) return { holder: user, slot: base };
  const asked =
    base.kind === "injected" ? base : user.shape.parameters.find((each) => each?.key === base.key);
  return asked && sourceOf(wiring, user, asked, seen.add(slot));
}

/** The last member of a module on a path such as `this.cars.repo.find`. */
function memberAt(wiring: Wiring, holder: Instance, [name, ...rest]: readonly string[]): Held {
  const slot = holder.shape.slots.get(name!)!;
  const end = wiring.resolver.follow(holder, slot);
  const built = end?.holder.children.get(end.slot.name);
  return built?.shape.isModule && rest.length > 0 && built.shape.slots.has(rest[0]!)
    ? memberAt(wiring, built, rest)
    : { holder, slot };
}

function lifetimeIn(holder: Instance, slot: Slot): Lifetime {
  if (slot.kind === "injected" || slot.kind === "parameter" || holder.values.always.has(slot.name))
    return "input";
  if (!isKept(slot)) return "value";
  const lifetime = lifetimeOf(slot);
  return lifetime === "cached" && chainOf(holder).some(({ origin }) => origin.kind === "call")
    ? "scoped"
    : lifetime;
}

function placeOf({ source, line }: Pick<Site, "source" | "line">): { file: string; line: number } {
  return { file: shownPath(source.path), line };
}
