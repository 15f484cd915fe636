import { component, module } from "reactor-di";

// Another library's decorators, in the standard style.
const seen: string[] = [];
const entity = (_type: object, { name }: ClassDecoratorContext): void => void seen.push(`class ${name}`);
const column = (_value: undefined, { name }: ClassFieldDecoratorContext): void =>
  void seen.push(`field ${String(name)}`);

function loud(method: () => string): () => string {
  return function (this: object) {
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
