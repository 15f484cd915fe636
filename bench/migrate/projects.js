// Applications of any size, each written as users of one library write them: a class in each file, ten to a feature.

const PER_FEATURE = 10;

const COMPILER_OPTIONS = {
  target: "es2022",
  module: "nodenext",
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/** @param {number} length */
const range = (length) => Array.from({ length }, (_, index) => index);

/** @param {number} index */
const featureOf = (index) => Math.floor(index / PER_FEATURE);

/**
 * Each service needs the one before it, and one from the first half of those before it.
 * @param {number} index
 */
const dependenciesOf = (index) =>
  [...new Set([index - 1, index >> 1])].filter((other) => other >= 0 && other < index);

/** @param {number} index */
const importOf = (index) => `import { Service${index} } from "./service${index}.js";\n`;

/**
 * @param {number} size
 * @param {string} imports What each service imports from the library.
 * @param {string} decorator
 * @param {(index: number) => string} injection The decorator of a parameter that asks for a service.
 */
function services(size, imports, decorator, injection) {
  const entries = range(size).map((index) => {
    const needed = dependenciesOf(index);
    const parameters = needed.map(
      (other, place) => `    ${injection(other)}private readonly needed${place}: Service${other},\n`,
    );
    const text = `${imports}\n${needed.map(importOf).join("")}
${decorator}
export class Service${index} {
  private last?: number;

  constructor(\n${parameters.join("")}  ) {}

  run(): number {
    return (this.last ??= ${["1", ...needed.map((_, place) => `this.needed${place}.run()`)].join(" + ")});
  }
}
`;
    return [`service${index}.ts`, text];
  });
  return {
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    ...Object.fromEntries(entries),
  };
}

/** @param {number} size */
const featuresOf = (size) =>
  range(size / PER_FEATURE).map((feature) =>
    range(PER_FEATURE).map((place) => feature * PER_FEATURE + place),
  );

/** @type {Record<string, (size: number) => Record<string, string>>} */
export const PROJECTS = {
  tsyringe: (size) => ({
    ...services(
      size,
      'import { inject, injectable } from "tsyringe";',
      "@injectable()",
      (index) => `@inject("Service${index}") `,
    ),
    "container.ts": `import { container } from "tsyringe";\n${range(size).map(importOf).join("")}
${range(size)
  .map((index) => `container.registerSingleton("Service${index}", Service${index});\n`)
  .join("")}`,
    "main.ts": `import "./container.js";\nimport { container } from "tsyringe";\n${importOf(size - 1)}
container.resolve<Service${size - 1}>("Service${size - 1}").run();\n`,
  }),

  InversifyJS(size) {
    const tokens = 'import { TYPES } from "./types.js";\n';
    const features = featuresOf(size);
    const modules = features.map((members, feature) => [
      `feature${feature}.ts`,
      `import { ContainerModule } from "inversify";\n${tokens}${members.map(importOf).join("")}
export const feature${feature} = new ContainerModule(({ bind }) => {
${members.map((index) => `  bind<Service${index}>(TYPES.Service${index}).to(Service${index}).inSingletonScope();\n`).join("")}});\n`,
    ]);
    return {
      ...services(
        size,
        `import { inject, injectable } from "inversify";\n${tokens}`,
        "@injectable()",
        (index) => `@inject(TYPES.Service${index}) `,
      ),
      ...Object.fromEntries(modules),
      "types.ts": `export const TYPES = {\n${range(size)
        .map((index) => `  Service${index}: Symbol.for("Service${index}"),\n`)
        .join("")}};\n`,
      "main.ts": `import { Container } from "inversify";\n${tokens}${importOf(size - 1)}${features.map((_, feature) => `import { feature${feature} } from "./feature${feature}.js";\n`).join("")}
const container = new Container();
${features.map((_, feature) => `container.load(feature${feature});\n`).join("")}
container.get<Service${size - 1}>(TYPES.Service${size - 1}).run();\n`,
    };
  },

  NestJS(size) {
    const modules = featuresOf(size).map((members, feature) => {
      const imported = [...new Set(members.flatMap(dependenciesOf).map(featureOf))].filter(
        (other) => other !== feature,
      );
      const names = members.map((index) => `Service${index}`).join(", ");
      const text = `import { Module } from "@nestjs/common";
${members.map(importOf).join("")}${imported.map((other) => `import { Feature${other}Module } from "./feature${other}.js";\n`).join("")}
@Module({
  imports: [${imported.map((other) => `Feature${other}Module`).join(", ")}],
  providers: [${names}],
  exports: [${names}],
})
export class Feature${feature}Module {}
`;
      return [`feature${feature}.ts`, text];
    });
    return {
      ...services(size, 'import { Injectable } from "@nestjs/common";', "@Injectable()", () => ""),
      ...Object.fromEntries(modules),
    };
  },
};
