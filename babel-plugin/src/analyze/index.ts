import type * as t from "@babel/types";
import type { Class, File } from "../model.js";
import type { Options } from "../options.js";
import { constructorOf, isField, isMethod, keyOf, pathOf, placeOf, targetsOf, unwrap } from "../syntax.js";
import { readDecorators } from "./decorators.js";
import { assignedPrivateNames, type Effects, effectsOf } from "./effects.js";
import { isInert } from "./inert.js";
import { readMember, readParameter } from "./members.js";
import { type Site, survey } from "./survey.js";

/** Describes every class of a file. It judges nothing and changes nothing. */
export function analyze(program: t.Program, options: Options, fileName?: string): File {
  const { sites, bindsUndefined } = survey(program);
  const named = (site: Site): Site => {
    const statement = program.body[site.statement];
    const isDefault =
      statement?.type === "ExportDefaultDeclaration" && unwrap(statement.declaration) === site.node;
    return isDefault && !site.node.id ? { ...site, name: stemOf(fileName ?? "") || site.name } : site;
  };
  return { classes: sites.map((site) => readClass(named(site), options)), bindsUndefined };
}

/** `src/user.store.ts` gives `user.store`. A bundler may have added a query. */
function stemOf(fileName: string): string {
  const base = fileName.split("?")[0]!.split(/[/\\]/).at(-1)!;
  return base.replace(/\.[^.]*$/, "");
}

function readClass({ node, name, scope, statement }: Site, options: Options): Class {
  const context = { scope, options };
  const body = node.body.body;
  const decorators = readDecorators(node, context);
  const flow = readFlow(node);
  const surroundings = { decorators, ...flow };
  const superPath = node.superClass && pathOf(node.superClass);
  const superclass = superPath ? scope.resolve(superPath, "value")?.binding : undefined;
  return {
    node,
    name,
    place: placeOf(node.id ?? node),
    statement,
    isAbstract: "abstract" in node && !!node.abstract,
    isDerived: !!node.superClass,
    superclass: superclass?.kind === "class" ? superclass.index : undefined,
    decorators,
    parameterDecorators: body
      .filter(isMethod)
      .flatMap(({ params }) => params.flatMap((parameter) => readDecorators(parameter, context))),
    members: body.flatMap((member, index) =>
      isField(member) || (isMethod(member) && member.kind !== "constructor")
        ? [readMember(member, index, surroundings, context)]
        : [],
    ),
    parameters: constructorOf(node)?.params.map((parameter) => readParameter(parameter, context)),
    assigned: flow.assigned,
    properties: flow.properties,
    uses: flow.uses,
    isInert: isInert(node, context),
  };
}

/** Which members the code of a class assigns and reads. */
function readFlow(
  type: t.Class,
): Pick<Class, "assigned" | "properties" | "uses"> & { assignedByConstructor: Set<string> } {
  const constructor = constructorOf(type);
  const properties = (constructor?.params ?? [])
    .filter((parameter) => parameter.type === "TSParameterProperty")
    .flatMap((parameter) => targetsOf(parameter).flatMap((target) => pathOf(target) ?? []));
  const assignedByConstructor = new Set(properties);
  const assigned = new Set([...properties, ...assignedPrivateNames(type)]);
  const uses: [string, string[]][] = [];

  for (const member of type.body.body) {
    if (!(isField(member) || isMethod(member)) || member.static || member.type === "TSDeclareMethod")
      continue;
    const effects: Effects = effectsOf(
      isField(member) ? (member.value ? [member.value] : []) : [...member.params, member.body],
    );
    for (const name of [...effects.assigns, ...effects.mayAssign]) assigned.add(name);
    if (isField(member) || member === constructor)
      for (const name of effects.assigns) assignedByConstructor.add(name);
    if (effects.reads.size === 0 || (isMethod(member) && member.kind === "set")) continue;
    // What a constructor reads may have gone into anything that it assigns.
    const users = member === constructor ? [...effects.assigns].toSorted() : [keyOf(member)];
    for (const user of users) if (user !== undefined) uses.push([user, [...effects.reads].toSorted()]);
  }
  return { assigned, assignedByConstructor, properties, uses };
}
