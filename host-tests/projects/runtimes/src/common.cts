import { cached } from "reactor-di";

class Manifest {
  @cached get name(): string {
    return require("../package.json").name;
  }
}

console.log(new Manifest().name);
