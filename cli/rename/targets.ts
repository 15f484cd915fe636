import { takesPart } from "../../babel-plugin/src/model.js";
import { choose } from "../arguments.js";
import { Failure } from "../failure.js";
import { uniqueBy } from "../maps.js";
import { normalPath, shownPath } from "../paths.js";
import { isIdentifierName } from "../source/variables.js";
import type { ClassInfo } from "../wiring/classes.js";
import type { Wiring } from "../wiring/index.js";
import type { Member } from "../wiring/members.js";

/** The members that the command line names, each as `Class.member` or `file:Class.member`. */
export function findTargets(wirings: readonly Wiring[], names: readonly string[], newName: string): Member[] {
  if (!isIdentifierName(newName))
    throw new Failure(
      `${JSON.stringify(newName)} is not an identifier. Give the new name alone, as in "reactor-di rename App.db database".`,
    );
  if (newName in Object.prototype)
    throw new Failure(
      `Every object has a member named ${newName}, so that name is never injected. Choose another.`,
    );
  const classes = uniqueBy(
    wirings
      .flatMap((wiring) => wiring.classes.all)
      .filter(
        ({ source, hierarchy }) => source.kind === "own" && hierarchy.some(({ model }) => takesPart(model)),
      ),
    ({ source, model }) => `${source.path}:${model.node.start}`,
  );
  if (classes.length === 0)
    throw new Failure("This project has no @module class. Name another project with --project.");
  return names.map((name) => {
    const member = findMember(classes, name);
    if (member.name === newName) throw new Failure(`${name} has that name already. Give another.`);
    return member;
  });
}

function findMember(classes: readonly ClassInfo[], written: string): Member {
  const { file, className, memberName } =
    /^(?:(?<file>.+\.\w+):)?(?<className>[^.]+)\.(?<memberName>.+)$/.exec(written)?.groups ?? {};
  if (className === undefined || memberName === undefined)
    throw new Failure(`"${written}" does not name a member. Write the class too, as in App.db.`);
  const inFile =
    file === undefined ? classes : classes.filter(({ source }) => source.path === normalPath(file));
  if (inFile.length === 0)
    throw new Failure(`The project has no module or component in ${file}. Correct the path.`);
  choose("module or component named", className, [...new Set(inFile.map(({ name }) => name))]);

  const named = inFile.filter(({ name }) => name === className);
  const [found, ...others] = named.filter(({ members }) => members.has(memberName));
  if (found && others.length > 0) {
    const choices = [found, ...others].map(
      ({ source }) => `${shownPath(source.path)}:${className}.${memberName}`,
    );
    throw new Failure(`Several classes are named ${className}. Write one of: ${choices.join(", ")}.`);
  }
  const { members } = found ?? named[0]!;
  const names = [...members.values()].flatMap(({ name, list }) => (list === undefined ? name : []));
  const member = members.get(choose(`member of ${className} named`, memberName, names))!;
  if (member.declaringClass.source.kind !== "own")
    throw new Failure(
      `${className}.${memberName} is declared by ${member.declaringClass.model.name}, a library's class, and cannot be renamed here.`,
    );
  if (member.key.type !== "Identifier" && member.key.type !== "StringLiteral")
    throw new Failure(`${className}.${memberName} is private or is not declared. Rename it in your editor.`);
  return member;
}
