import type * as t from "@babel/types";
import type { Class, File } from "../model.js";
import type { Options } from "../options.js";
import { constructorOf, isField, isMethod, pathOf, placeOf, unwrap } from "../syntax.js";
import { readByConstruction } from "./construction.js";
import { hasForeignDecorator, readDecorators } from "./decorators.js";
import { readFlow } from "./flow.js";
import { readMember, readParameter } from "./members.js";
import { type Site, survey } from "./survey.js";

/** Describes every class of a file. It reports no errors and leaves the syntax tree as it is. */
export function analyze(program: t.Program, options: Options, fileName?: string): File {
  const sites = survey(program);
  const named = (site: Site): Site => {
    const statement = program.body[site.statement];
    const isDefault =
      statement?.type === "ExportDefaultDeclaration" && unwrap(statement.declaration) === site.node;
    return isDefault && !site.node.id ? { ...site, name: stemOf(fileName ?? "") || site.name } : site;
  };
  return { classes: sites.map((site) => readClass(named(site), options)) };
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
  const surroundings = { node, decorators, flow, readEarly: readByConstruction(node, decorators, flow) };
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
    hasForeignDecorator: [node, ...(constructorOf(node)?.params ?? [])].some((each) =>
      hasForeignDecorator(each, context),
    ),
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
  };
}
