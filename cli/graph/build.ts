import { markerOf } from "../../babel-plugin/src/model.js";
import { remember } from "../maps.js";
import { shownPath } from "../paths.js";
import { enclosingMemberOf } from "../source/enclosing.js";
import { pathsReadBy } from "../source/reads.js";
import { type Site, siteOf } from "../source/site.js";
import type { Creation } from "../wiring/uses.js";
import type { Wiring } from "../wiring/index.js";
import { ownerChainOf, type MemberRef, type Instance } from "../wiring/instance.js";
import { elementsIn, isCurrent, isEager, lifetimeOf, type Member } from "../wiring/members.js";
import type { Candidate } from "../wiring/resolve.js";
import { isProviderOrCached } from "../wiring/steps.js";
import type { Edge, EdgeKind, Graph, Group, Lifetime, Node } from "./model.js";

/** Gathers the modules of one or more programs into a graph. */
export class GraphBuilder {
  readonly #groups = new Map<string, Group>();
  readonly #nodes = new Map<string, Node>();
  readonly #edges = new Map<string, Edge & { fields: string[] }>();
  /** The members whose code is still to be searched for what it reads. */
  readonly #unread = new Map<Node, MemberRef>();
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
      if (instance.classInfo.isModule) this.#addModule(wiring, instance);
      else if (instance.origin.kind === "call" && instance.owners[0]?.classInfo.isModule)
        this.#addBuilt(wiring, instance, instance.origin.calls);
    }
    const drawn = new Set(instances);
    for (const [node, ref] of this.#unread) if (drawn.has(ref.holder)) this.#addReads(wiring, node, ref);
    this.#unread.clear();
  }

  #addReads(wiring: Wiring, { id }: Node, { holder, member }: MemberRef): void {
    const { uses, node } = member.declaringClass.model;
    const paths = member.model ? pathsReadBy(node.body.body[member.model.index]!) : [];
    const names = uses.flatMap(([user, used]) => (user === member.name ? used : []));
    for (const name of names.filter((each) => each !== member.name && holder.classInfo.members.has(each))) {
      const long = paths.filter(([first]) => first === name);
      for (const path of long.length > 0 ? long : [[name]])
        this.#edge(id, this.#node(wiring, memberAt(wiring, holder, path)).id, "read");
    }
  }

  #addModule(wiring: Wiring, holder: Instance): void {
    this.#group(holder);
    const { origin, owners, classInfo } = holder;
    for (const member of classInfo.members.values()) {
      const child = holder.children.get(member.name);
      if (child?.classInfo.isModule || !["provider", "list", "cached", "injected"].includes(member.kind))
        continue;
      const { id } = this.#node(wiring, { holder, member });
      if (member.kind === "injected") this.#connect(wiring, id, holder, [member]);
      else if (member.kind === "list")
        for (const element of elementsIn(classInfo.members, member))
          this.#edge(id, this.#node(wiring, { holder, member: element }).id, "builds");
      else if (child) this.#connect(wiring, id, child, wiring.injectedMembersOf(child));
    }
    const parameters = wiring.injectedMembersOf(holder).filter(({ kind }) => kind === "parameter");
    for (const member of origin.kind === "root" || !owners[0] ? [] : parameters)
      this.#connect(wiring, this.#node(wiring, { holder, member }).id, holder, [member]);
  }

  #addBuilt(wiring: Wiring, instance: Instance, calls: readonly Creation[]): void {
    const { name, source, model } = instance.classInfo;
    const facts = {
      type: name,
      lifetime: "transient",
      site: siteOf(source, model.node.id ?? model.node),
    } as const;
    const { id } = this.#makeNode(instance.owners[0]!, `build(${name})`, facts);
    this.#connect(wiring, id, instance, wiring.injectedMembersOf(instance));
    for (const within of calls.flatMap((call) => enclosingMemberOf(call) ?? [])) {
      for (const holder of instance.owners) {
        const member = within.isStatic ? undefined : holder.classInfo.members.get(within.name);
        if (member?.declaringClass.model === within.type)
          this.#edge(this.#node(wiring, { holder, member }).id, id, "builds");
      }
    }
  }

  #connect(wiring: Wiring, from: string, user: Instance, members: readonly Member[]): void {
    for (const member of members) {
      const candidates = wiring.resolver.resolve(user, member).candidates;
      const targets = isCurrent(member)
        ? candidates.map(moduleMemberOf)
        : [sourceOf(wiring, user, member, new Set())];
      for (const target of targets) {
        if (target?.holder.classInfo.isModule)
          this.#edge(from, this.#node(wiring, target).id, edgeKindOf(member, candidates[0]!), member.name);
      }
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

  #node(wiring: Wiring, { holder, member }: MemberRef): Node {
    const known = this.#nodes.get(JSON.stringify([this.#group(holder).id, member.name]));
    if (known) return known;
    const provided = member.kind === "provider" ? wiring.providedClassOf(member) : undefined;
    const type = provided?.type() ?? wiring.typeOf(holder, member);
    const node = this.#makeNode(holder, member.name, {
      type:
        provided?.kind === "class" ? provided.classInfo.name : type ? wiring.types.print(type) : "unknown",
      lifetime: lifetimeIn(holder, member),
      ...(isEager(member) && { eager: true }),
      site: siteOf(member.declaringClass.source, member.key),
    });
    this.#unread.set(node, { holder, member });
    return node;
  }

  #makeNode(
    holder: Instance,
    name: string,
    facts: Pick<Node, "type" | "lifetime" | "eager"> & { site: Site },
  ): Node {
    const module = this.#group(holder).id;
    const { site, ...labels } = facts;
    return remember(this.#nodes, JSON.stringify([module, name]), () => ({
      id: this.#newId(`${module}.${name}`),
      module,
      name,
      ...labels,
      ...placeOf(site),
    }));
  }

  #group({ origin, owners: [first], classInfo }: Instance): Group {
    const above = first && ownerChainOf(first).find((each) => each.classInfo.isModule);
    const owner = above ? this.#group(above).id : null;
    const member = origin.kind === "provider" ? origin.member.name : null;
    const place = placeOf({ source: classInfo.source, ...classInfo.model.place });
    return remember(this.#groups, JSON.stringify([owner, member, classInfo.name, place]), () => ({
      id: this.#newId(owner === null ? classInfo.name : `${owner}/${member ?? classInfo.name}`),
      name: classInfo.name,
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

function edgeKindOf(member: Member, first: Candidate): EdgeKind {
  if (first.kind === "base") return "forwarded";
  if (isCurrent(member)) return "current";
  return markerOf(member.annotation, "Lookup") ? "lookup" : "injected";
}

/** The last member of a module on the path to a value. */
function moduleMemberOf(candidate: Candidate): MemberRef | undefined {
  if (candidate.kind === "base") return undefined;
  const path = [...(candidate.via ?? []), ...(candidate.kind === "owner" ? [candidate] : [])];
  return path.findLast(({ holder }) => holder.classInfo.isModule);
}

/** The member of a module that a field gets its value from: for a forwarded field, that of its base. */
function sourceOf(wiring: Wiring, user: Instance, member: Member, seen: Set<Member>): MemberRef | undefined {
  const [candidate] = seen.has(member) ? [] : wiring.resolver.resolve(user, member).candidates;
  if (!candidate) return undefined;
  if (candidate.kind !== "base") return moduleMemberOf(candidate);
  const base = user.classInfo.members.get(candidate.route.base)!;
  if (user.classInfo.isModule) return { holder: user, member: base };
  const searchedOwners =
    base.kind === "injected" ? base : user.classInfo.parameters.find((each) => each?.key === base.key);
  return searchedOwners && sourceOf(wiring, user, searchedOwners, seen.add(member));
}

/** The last member of a module on a path such as `this.cars.repo.find`. */
function memberAt(wiring: Wiring, holder: Instance, [name, ...rest]: readonly string[]): MemberRef {
  const member = holder.classInfo.members.get(name!)!;
  const end = wiring.resolver.follow(holder, member);
  const built = end?.holder.children.get(end.member.name);
  return built?.classInfo.isModule && rest.length > 0 && built.classInfo.members.has(rest[0]!)
    ? memberAt(wiring, built, rest)
    : { holder, member };
}

function lifetimeIn(holder: Instance, member: Member): Lifetime {
  if (member.kind === "injected" || member.kind === "parameter" || holder.values.always.has(member.name))
    return "input";
  if (!isProviderOrCached(member)) return "value";
  const lifetime = lifetimeOf(member);
  return lifetime === "cached" && ownerChainOf(holder).some(({ origin }) => origin.kind === "call")
    ? "scoped"
    : lifetime;
}

function placeOf({ source, line }: Pick<Site, "source" | "line">): { file: string; line: number } {
  return { file: shownPath(source.path), line };
}
