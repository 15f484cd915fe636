import type * as t from "@babel/types";
import { constructorOf, decoratorsOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { siteOf } from "../../source/site.js";
import { lastNameOf } from "../../source/usage.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import type { Member } from "../../wiring/members.js";
import { exactNameOf, keysOf } from "../../wiring/names.js";
import { type Finding, labelOf, locate } from "../finding.js";

/** A decorator that another injector would act on. */
interface InjectorDecorator {
  readonly node: t.Decorator;
  readonly name: string;
  /** Its first argument. */
  readonly token: t.Node | undefined;
}

const INJECTS = /^(multi)?inject/i;
const MODIFIES = /^(optional|named|tagged|self|skipSelf|host)$/i;

/** `@Inject(…)` and the like, in a class that a module builds. The module ignores them, and injects by name. */
export function* otherInjectorsDecorators(wiring: Wiring): Iterable<Finding> {
  for (const instance of wiring.instances) {
    if (instance.origin.kind === "root") continue;
    const { parameters, members } = instance.classInfo;
    for (const member of [...parameters.slice(instance.argumentCount), ...members.values()]) {
      if (member?.declaringClass.source.kind !== "own" || !member.declaringClass.source.usage.hasDecorators)
        continue;
      for (const decorator of injectorDecoratorsOf(member)) {
        const problem =
          member.kind === "parameter"
            ? parameterProblem(wiring, instance, member, decorator)
            : fieldProblem(wiring, instance, member, decorator);
        if (!problem) continue;
        const site = siteOf(member.declaringClass.source, decorator.node);
        yield { code: "OTHER_INJECTOR", ...locate(wiring, instance, member), site, notes: [], ...problem };
      }
    }
  }
}

type Problem = Pick<Finding, "severity" | "message" | "remedy">;

function parameterProblem(
  wiring: Wiring,
  instance: Instance,
  member: Member,
  decorator: InjectorDecorator,
): Problem | undefined {
  const ignored = `@${decorator.name} belongs to another injector, and is ignored: ${labelOf(instance, member)}`;
  if (/^optional$/i.test(decorator.name)) {
    const remedy = `Remove the decorator, and write ${member.name}?: Type.`;
    return member.isOptional
      ? undefined
      : { severity: "warning", message: `${ignored} is required.`, remedy };
  }
  // A class may serve both injectors during a move. It is sound if both are told the same, or `Lookup` says which.
  const token = stringTokenOf(wiring, member, decorator);
  if (token === undefined ? exactNameOf(member) !== undefined : keysOf(member).includes(token))
    return undefined;
  return {
    severity: token === undefined ? "warning" : "error",
    message: `${ignored} gets the member named ${keysOf(member).at(-1)}.`,
    remedy: `Remove the decorator, and write ${member.name}: ${lookupFor(wiring, instance, member, token)}.`,
  };
}

/** A field that has another library's decorator is never injected. */
function fieldProblem(
  wiring: Wiring,
  instance: Instance,
  member: Member,
  decorator: InjectorDecorator,
): Problem | undefined {
  if (!INJECTS.test(decorator.name) || wiring.mayBeGiven(instance, member.name)) return undefined;
  const token = stringTokenOf(wiring, member, decorator) ?? member.name;
  return {
    severity: member.isOptional ? "warning" : "error",
    message: `@${decorator.name} belongs to another injector, and is ignored: nothing injects ${labelOf(instance, member)}.`,
    remedy: `Remove the decorator, and write declare ${member.name}: ${lookupFor(wiring, instance, member, token)} in a @component class.`,
  };
}

function lookupFor(wiring: Wiring, instance: Instance, member: Member, name = "name"): string {
  const type = wiring.typeOf(instance, member);
  return `Lookup<${type ? wiring.types.print(type) : "Type"}, ${JSON.stringify(name)}>`;
}

/** The token of `@Inject("db")`, also if it is given as a constant. */
function stringTokenOf(
  { types }: Wiring,
  { declaringClass }: Member,
  { name, token }: InjectorDecorator,
): string | undefined {
  const type =
    token && /^inject$/i.test(name) ? types.one(types.at(declaringClass.source, token)) : undefined;
  return type?.isStringLiteralType() ? type.value : undefined;
}

function injectorDecoratorsOf(member: Member): InjectorDecorator[] {
  const { renamed } = member.declaringClass.source.usage;
  return decoratedNodesOf(member)
    .flatMap(decoratorsOf)
    .flatMap((node) => {
      const expression = unwrap(node.expression);
      const call = expression.type === "CallExpression" ? expression : undefined;
      const written = lastNameOf(call?.callee ?? expression)?.name ?? "";
      const exported = renamed.get(written) ?? written;
      return INJECTS.test(exported) || MODIFIES.test(exported)
        ? { node, name: exported, token: call?.arguments[0] }
        : [];
    });
}

function decoratedNodesOf({
  kind,
  key,
  model,
  isAssigned,
  declaringClass: {
    model: { node },
  },
}: Member): t.Node[] {
  if (kind === "parameter")
    return [
      key,
      ...constructorOf(node)!.params.filter(
        (each) => each.type === "TSParameterProperty" && each.parameter === key,
      ),
    ];
  const field =
    model?.kind === "field" && !isAssigned ? (node.body.body[model.index] as t.ClassProperty) : undefined;
  return field && !field.value ? [field] : [];
}
