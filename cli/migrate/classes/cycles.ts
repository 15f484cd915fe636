import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import { constructorOf, isField } from "../../../babel-plugin/src/syntax.js";
import type { Codebase } from "../code/codebase.js";
import { declarationOf } from "../code/expressions.js";
import type { Injectable, Injection, Problem } from "../model.js";
import { bindingOf } from "./read.js";

/** A delayed parameter closes a cycle, so it must become a field. Gives what prevents that. */
export function cycleProblemOf(
  code: Codebase,
  { at }: Injectable,
  injection: Injection,
): Problem | undefined {
  const { file, node } = injection.at;
  if (!injection.isDelayed || isField(node)) return undefined;
  const { name } = bindingOf(node) as t.Identifier;
  const { body } = constructorOf(at.node)!;
  const initializers = at.node.body.body.flatMap((member) => (isField(member) && member.value) || []);
  const isUsedEarly =
    file.referencesIn(body).some((reference) => reference.name === name) ||
    effectsOf([body, ...initializers.filter(({ type }) => type !== "ArrowFunctionExpression")]).reads.has(
      name,
    );
  const declared = declarationOf(code, at);
  const isCalledElsewhere = (declared ? code.referencesTo(declared) : []).some((reference) => {
    const parent = reference.file.parentOf(reference.node)!;
    return (
      ("superClass" in parent && parent.superClass === reference.node) ||
      (parent.type === "NewExpression" && parent.callee === reference.node)
    );
  });
  if (node.type === "TSParameterProperty" && !isUsedEarly && !isCalledElsewhere) return undefined;
  return {
    at: injection.at,
    reason: `${name} closes a cycle, and cannot become a field while other code relies on it as a constructor parameter`,
    remedy: "Make it a declare field by hand, and read it only after construction.",
  };
}
