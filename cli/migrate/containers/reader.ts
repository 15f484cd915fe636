import type * as t from "@babel/types";
import { pathOf, targetsOf } from "../../../babel-plugin/src/syntax.js";
import { bindsThis } from "../code/expressions.js";
import { contains, type Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Recipe, Request } from "../model.js";
import { inlineFunctionOf } from "../recipes.js";
import type { Call, ContainerLibrary, Reader, Settings } from "./library.js";

/** Reads the values and factories of registrations, with the calls of the container in them. */
export function createReader(
  context: Context,
  library: ContainerLibrary,
  settings: Settings,
  calls: ReadonlyMap<t.Node, Call>,
  isOnRoot: (call: Call) => boolean,
): Reader {
  /** None if some call in the code would not work in a getter. `params` are the factory's own names for the container. */
  const requestsIn = (code: Located, body: t.Node, params: readonly t.Node[]): Request[] | undefined => {
    const { file } = code;
    const requests: Request[] = [];
    for (const reference of file.referencesIn(body)) {
      const isParam = params.includes(file.lookUp(reference.name, reference)?.node as t.Node);
      const ancestors = file.ancestorsOf(reference);
      const call = calls.get(ancestors.find(({ type }) => type !== "MemberExpression")!);
      const isReceiver = !!call && contains(call.node.callee, reference);
      if (!isParam && !isReceiver) continue;
      const losesThis = ancestors.some((node) => contains(body, node) && bindsThis(node));
      if (!isReceiver || call.action !== "resolve" || losesThis || !(isParam || isOnRoot(call)))
        return undefined;
      if (call.method.endsWith("Async") && file.parentOf(call.node)!.type !== "AwaitExpression")
        return undefined;
      requests.push(library.readRequest(context, call));
    }
    return requests;
  };

  return {
    ...context,
    settings,
    value(code): Recipe {
      const requests = requestsIn(code, code.node, []);
      return requests ? { kind: "value", code, calls: requests } : { kind: "unknown" };
    },
    factory(code): Recipe {
      const inline = inlineFunctionOf(code);
      const requests = inline
        ? requestsIn(code, inline.body, inline.params.flatMap(targetsOf))
        : pathOf(code.node) && context.facts.takesNothing(code) && [];
      return requests ? { kind: "factory", code, calls: requests, args: [] } : { kind: "unknown" };
    },
  };
}
