import fc from "fast-check";

// Random programs, as plain data: `print.js` writes them as TypeScript, and `model.js` predicts what they do.
// Few names, so that fields, members and bases meet often.

const NAMES = [
  "a",
  "_a",
  "b",
  "_b",
  "cfg",
  "_cfg",
  "value",
  "_value",
  "then",
  "name",
  "get",
  "größe",
  "x-y",
  "_x-y",
  "cfg.a",
];
const PARAMETER_NAMES = ["a", "_a", "b", "_cfg", "value", "größe"];

const name = fc.constantFrom(...NAMES);
const sometimes = (odds) => fc.nat(odds - 1).map((number) => number === odds - 1);
const maybe = (arbitrary, odds = 2) =>
  fc.tuple(sometimes(odds), arbitrary).map(([is, value]) => (is ? value : undefined));
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const kind = (tag, fields = {}) =>
  fc.record({ kind: fc.constant(tag), ...fields }, { noNullPrototype: true });
const path = (length) =>
  fc.array(name, { minLength: length, maxLength: length }).map((names) => names.join("."));
/** What a `Lookup` may ask for. */
const asked = weighted([3, name], [4, path(2)], [1, path(3)]);
const classIndex = fc.nat(11);
const primitive = fc.constantFrom("text", "other", 0, null, undefined);

const type = weighted(
  [6, kind("class", { target: classIndex })],
  [1, kind("make", { target: classIndex })],
  [1, kind("list", { targets: fc.array(classIndex, { maxLength: 3 }) })],
  [1, kind("transient", { target: classIndex })],
  [3, kind("lookup", { target: classIndex, exact: maybe(asked) })],
  [
    4,
    kind("other", {
      text: fc.constantFrom("string", "Map<string, string>", "Shape", "Alias", "Level", "() => void"),
    }),
  ],
);

const member = weighted(
  [
    9,
    kind("open", {
      name,
      type,
      form: fc.nat(5),
      optionalBy: maybe(fc.constantFrom("mark", "union", "method"), 4),
    }),
  ],
  [2, kind("value", { name, value: primitive })],
  [2, kind("object", { name, keys: fc.uniqueArray(name, { maxLength: 6 }) })],
  [1, kind("getter", { name, reads: name })],
  [1, kind("cached", { name, reads: maybe(name) })],
  [1, kind("method", { name })],
);

const parameter = fc.record({
  name: fc.constantFrom(...PARAMETER_NAMES),
  form: fc.constantFrom("required", "required", "optional", "default"),
  isProperty: fc.boolean(),
  exact: maybe(asked, 3),
});

const someClass = fc.record({
  role: fc.constantFrom("module", "module", "component", "component", "component", "plain"),
  strategy: fc.constantFrom("NOT_THREAD_SAFE", "NOT_THREAD_SAFE", "THREAD_SAFE", "DISABLED", undefined),
  isStrategyComputed: sometimes(4),
  forwards: fc.uniqueArray(fc.record({ base: name, prefix: fc.constantFrom("_", "_", "", "v") }), {
    maxLength: 2,
    selector: JSON.stringify,
  }),
  parent: maybe(classIndex, 3),
  members: fc.array(member, { maxLength: 9, size: "max" }),
  construction: maybe(
    fc.record({
      parameters: fc.uniqueArray(parameter, { maxLength: 3, selector: (each) => each.name }),
      reads: maybe(name, 3),
      logs: fc.boolean(),
      freezes: sometimes(6),
    }),
  ),
  // None of these changes what the class does.
  place: fc.constantFrom("top", "top", "namespace"),
  importForm: fc.constantFrom("named", "renamed", "type", "inline", "namespace", "expression"),
  extras: fc.subarray([
    "generic",
    "mixin",
    "overload",
    "static",
    "comment",
    "foreign",
    "parentheses",
    "accessor",
  ]),
});

const step = fc.record({
  subject: fc.nat(20),
  member: fc.nat(20),
  assigns: maybe(fc.tuple(primitive), 7),
  isProxied: sometimes(5),
});

const setUp = fc.record({
  compiler: fc.nat(1),
  target: fc.constantFrom("es2017", "es2020", "es2022", "esnext"),
  decorators: fc.constantFrom("standard", "legacy"),
  useDefineForClassFields: fc.boolean(),
  verbatimModuleSyntax: fc.boolean(),
  minify: sometimes(4),
});

export const programs = fc
  .record({
    classes: fc.array(someClass, { minLength: 2, maxLength: 6, size: "max" }),
    /** So many of the first classes are in a second file, which imports the first in turn. */
    moved: fc.nat(3),
    wrapper: maybe(fc.constantFrom("function", "loop"), 4),
    importStyle: fc.constantFrom("named", "renamed", "namespace", "reExported"),
    extension: fc.constantFrom("ts", "tsx", "mts", "cts"),
    fileExtras: fc.subarray(["bom", "crlf", "shebang", "directive", "collisions"]),
    mistakes: maybe(fc.array(fc.nat(99), { minLength: 1, maxLength: 3 }), 8),
    steps: fc.array(step, { minLength: 1, maxLength: 40, size: "max" }),
    setUp,
  })
  .map(link);

/** Turns indexes into references, and drops what TypeScript itself would refuse. */
function link(program) {
  const classes = program.classes.map((each, index) => ({ ...each, index }));
  classes.at(-1).role = "module";
  const moved = program.wrapper ? 0 : Math.min(program.moved, classes.length - 1);
  for (const each of classes) {
    each.parent = each.parent === undefined || each.index === 0 ? undefined : each.parent % each.index;
    each.isMoved = each.index < moved;
    if (program.wrapper) each.place = "top";
    if (each.role === "plain") each.forwards = [];
    settleMembers(each, classes);
  }
  aimPaths(classes);
  for (const { construction, index } of classes) {
    // A frozen instance cannot take the fields of a subclass.
    if (classes.some(({ parent }) => parent === index) && construction) construction.freezes = false;
  }
  return { ...program, classes };
}

/** Few random paths lead anywhere, so those of two names are turned to one that the root has. */
function aimPaths(classes) {
  const real = classes.at(-1).members.flatMap((head) => {
    const rests = head.keys ?? classes[head.type?.target]?.members.map((other) => other.name) ?? [];
    return rests.map((rest) => `${head.name}.${rest}`);
  });
  const aim = (asker, index) =>
    asker?.exact?.split(".").length === 2 && real.length > 0 && asker.exact !== "cfg.a"
      ? { ...asker, exact: real[index % real.length] }
      : asker;
  for (const each of classes) {
    each.members = each.members.map((other, index) =>
      other.type ? { ...other, type: aim(other.type, index) } : other,
    );
    if (each.construction) each.construction.parameters = each.construction.parameters.map(aim);
  }
}

/** A subclass may put an open field or a value where its superclass has an open field, and nothing else. */
function settleMembers(each, classes) {
  const inherited = lineageOf(each, classes).slice(1);
  const fixed = inherited.flatMap(({ members }) => members.filter((other) => other.kind !== "open"));
  const taken = new Set([...fixed, ...inherited.flatMap(propertiesOf)].map((other) => other.name));
  const open = new Set(inherited.flatMap(({ members }) => members.map((other) => other.name)));
  const claim = (wanted) => !taken.has(wanted) && !!taken.add(wanted);

  if (each.construction) {
    const parameters = each.construction.parameters.map((other) => ({
      ...other,
      isProperty: other.isProperty && !open.has(other.name) && claim(other.name),
      form: each.role === "plain" ? "default" : other.form,
    }));
    const required = parameters.filter(({ form }) => form === "required");
    each.construction = {
      ...each.construction,
      parameters: [...required, ...parameters.filter((other) => !required.includes(other))],
    };
  }
  each.members = each.members
    .filter((other) =>
      other.kind === "open" ? each.role !== "plain" : other.kind === "value" || !open.has(other.name),
    )
    .filter((other) => claim(other.name))
    .map((other) => (other.type ? { ...other, type: settleType(other.type, classes.length) } : other));
}

function settleType(given, count) {
  if (given.targets) return { ...given, targets: given.targets.map((target) => target % count) };
  return given.target === undefined ? given : { ...given, target: given.target % count };
}

export const propertiesOf = ({ construction }) =>
  construction?.parameters.filter(({ isProperty }) => isProperty) ?? [];

/** A class and its superclasses. */
export function lineageOf(each, classes) {
  return each ? [each, ...lineageOf(classes[each.parent], classes)] : [];
}
