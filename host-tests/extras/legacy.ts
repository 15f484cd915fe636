import { component, module } from "reactor-di";

// Another library's decorators, in the style of `experimentalDecorators`.
const seen: string[] = [];
const entity = (type: { name: string }): void => void seen.push(`class ${type.name}`);
const column = (_prototype: object, name: string): void => void seen.push(`field ${name}`);

function loud(_prototype: object, _name: string, descriptor: PropertyDescriptor): void {
  const method = descriptor.value as () => string;
  descriptor.value = function (this: object) {
    return method.call(this).toUpperCase();
  };
}

@entity
@component
class User {
  declare greeting: string;
  @column name = "user";

  @loud
  greet(): string {
    return `${this.greeting}, ${this.name}`;
  }
}

@module
class App {
  greeting = "hello";
  declare user: User;
}

console.log([new App().user.greet(), ...seen].join("; "));
