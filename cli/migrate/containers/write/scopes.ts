import { declarationOf } from "../../code/expressions.js";
import type { Editors } from "../../editing/editor.js";
import { cutStatement } from "../../editing/statements.js";
import { indented, listText } from "../../editing/style.js";
import type { Provider } from "../../model.js";
import { memberFor, typeText } from "../../modules/members.js";
import { moduleClass } from "../../modules/module-class.js";
import { commonTypeOf, isPortable } from "../../modules/types.js";
import { pascalCase } from "../../names.js";
import type { Child } from "../children.js";
import { ModuleWriter, type Shared } from "./module.js";
import type { Registrations } from "./registrations.js";

/** The names that the scope for a child container declares. */
export function namesInScope({ plan, members }: Shared, child: Child): Set<string> {
  const providers = new Set([...child.providers, ...plan.graph.scopeOf(child)]);
  const lists = [...members.others].filter(
    ([, [request]]) => request!.isAll && plan.graph.answersTo(request!).some((each) => providers.has(each)),
  );
  return new Set([...[...providers].map((each) => members.nameOf(each)), ...lists.map(([name]) => name)]);
}

/** Turns a child container into a call of `createScope`. Gives the declaration of its module, for the root module's file. */
export function writeScope(
  shared: Shared,
  editors: Editors,
  registrations: Registrations,
  child: Child,
  app: string,
): string {
  const { plan, members } = shared;
  const { context, graph, layout } = plan;
  const root = editors.of(layout.root.file);
  const site = editors.of(child.at.file);
  const names = namesInScope(shared, child);
  const module = new ModuleWriter(shared, root, names);
  const className = root.freeName(`${pascalCase(labelOf(shared, child))}Scope`);

  const inputOf = (provider: Provider): string => {
    const { token, type } = provider;
    const consumers = graph.consumersOf(token.key).map(({ request }) => request);
    const stated = type && isPortable(type) ? type : token.class && token.at;
    const text = stated
      ? typeText(root, provider, stated)
      : (commonTypeOf(context, root, consumers) ?? "any");
    return `declare ${members.nameOf(provider)}: ${root.ours("Lookup")}<${text}>${root.style.end}`;
  };
  const own = [
    ...child.providers.map((provider) => ({
      text:
        provider.recipe.kind === "value"
          ? inputOf(provider)
          : memberFor(module, provider, members.nameOf(provider)),
      comments: cutStatement(site, child.statements.get(provider)!),
    })),
    ...graph.scopeOf(child).map((provider) => registrations.memberOf(module, provider)),
    ...[...members.others]
      .filter(([name]) => names.has(name) && members.others.get(name)![0]!.isAll)
      .map(([name, requests]) => module.list(name, requests)),
  ];

  const appHere = site.importNew(root.file, app);
  const values = child.providers.flatMap((provider) => {
    const { recipe } = provider;
    if (recipe.kind !== "value") return [];
    const name = members.nameOf(provider);
    const value = site.copy(
      recipe.code,
      new Map(recipe.calls.map((call) => [call.at.node, `${appHere}.${members.nameFor(call)}`])),
    );
    return value === name ? name : `${name}: ${value}`;
  });
  const literal = listText(site.style, "{}", values);
  const call = `${site.ours("createScope")}(${appHere}, ${site.importNew(root.file, className)}${values.length > 0 ? `, ${literal}` : ""})`;
  site.text.replace(child.at.node, indented(call, site.text.indentAt(child.at.node.start!)).trimStart());
  return moduleClass(root, `export class ${className}`, [...module.lookups(), ...own]);
}

/** `requestContainer` gives `request`. A variable named only `child` gives the name of its function. */
function labelOf({ plan }: Shared, { variable, at: { file, node } }: Child): string {
  const label = variable!.name.replaceAll(/child|container|scoped?/gi, "");
  const around = file.functionAround(node);
  const method = around && "key" in around && around.key.type === "Identifier" ? around.key.name : undefined;
  return label.length > 1
    ? label
    : (method ?? (around && declarationOf(plan.context.code, file.at(around))?.name) ?? "request");
}
