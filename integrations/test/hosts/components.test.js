import { expect } from "chai";
import reactorDi from "reactor-di/vite";
import { APP, COMPILER_NAMES, expectMarksInPlace } from "./samples.js";

// `npm run test:hosts` gives such files to Vue and Svelte themselves.

for (const compiler of COMPILER_NAMES) {
  describe(`Vue and Svelte files, with ${compiler}`, () => {
    const { handler } = reactorDi({ compiler }).transform;
    const SCRIPT = `<script lang="ts">\n${APP}mark1();\n</script>`;

    it("have only their own scripts compiled, and all else left where it is", () => {
      const before = `<!-- ${SCRIPT} -->
<template><template v-if="a > b"><br></template><template />${SCRIPT}</template>
<svelte:head>${SCRIPT}</svelte:head>
<docs>${SCRIPT}</docs>
<input value="<script>"> {"<script>"} <li>
<script\n  setup generic="T extends A<B>"\n  lang='ts'\n>`;
      const after = `</script>\n<style>/* <script> */</style>\n<p>{mark3}</p>`;
      const source = `${before}\n${APP}mark2();\n\n${after}`;
      const { code, map } = handler(source, "/a.vue");
      expect([code.startsWith(before), code.endsWith(after)], code).to.deep.equal([true, true]);
      expect(code.slice(before.length)).to.include("get engine()").and.not.include("@module");
      expectMarksInPlace(code, source);
      expect(map.sourcesContent).to.deep.equal([source]);
    });

    it("share imports and classes between two scripts", () => {
      const [first, second] = APP.split(/(?=@module)/);
      for (const between of ["", "\n\n<p>mark2</p>\n"]) {
        const source = `<script module lang="ts">\n${first}mark1()</script>${between}<script lang="ts">\n\n${second}mark3()\n</script>`;
        const { code } = handler(source, "/a.svelte");
        expect(code.split("</script>")[1]).to.include("get engine()");
        expect(code).to.not.include("reactorDi");
        expectMarksInPlace(code, source);
      }
    });

    it("compile apart two scripts that declare the same name", () => {
      const other = `<script module lang="ts">\nconst Engine = mark0; export { snippet } // A comment</script>\n`;
      const { code } = handler(other + SCRIPT, "/a.svelte");
      expect(code).to.include(other).and.include("get engine()");
    });

    it("may hold JavaScript, TSX, and the text of a closing tag", () => {
      const getter = (value) =>
        `import { cached } from "reactor-di"; class A { @cached get a() { return ${value}; } }`;
      for (const [tag, value] of [
        ["<script>", `"<\\/script>"`],
        [`<script lang="tsx">`, "<p /> as Node"],
      ]) {
        const { code } = handler(`${tag}${getter(value)}</script>`, "/a.vue");
        expect(code).to.not.include("@cached");
        expect(code.split("</script>")).to.have.lengthOf(2);
      }
    });

    it("report a mistake at its place in the file", () => {
      const source = `<template>\n</template>\n${SCRIPT.replace("@module", "@module @module")}`;
      expect(() => handler(source, "/app/Page.vue"))
        .to.throw("DUPLICATE_DECORATOR at 10:9")
        .with.property("message")
        .that.matches(/Page\.vue(?!\.ts)/);
    });

    it("are compiled for the dependency scanner, which hands over each script alone", () => {
      const { code } = handler(APP, "virtual-module:/a.vue?id=0", { moduleType: "ts" });
      expect(code).to.equal(handler(APP, "/a.ts").code);
    });

    it("are passed over if no script has the import, or if a part is asked for", () => {
      expect(handler(`<script>let a;</script><p>"reactor-di"</p>`, "/a.svelte")).to.equal(undefined);
      expect(handler(SCRIPT.replace(`"ts"`, `"coffee"`), "/a.vue")).to.equal(undefined);
      for (const id of ["/a.vue?vue&type=script&lang.ts", "/a.svelte?svelte&type=style", "/a.vue?raw"]) {
        expect(handler(SCRIPT, id), id).to.equal(undefined);
      }
    });
  });
}
