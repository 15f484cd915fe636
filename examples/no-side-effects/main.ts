// Nothing is built until it is read. Creating a module or printing a component builds no dependency.
import { CachingStrategy, component, module } from "reactor-di";

let connections = 0;

class Connection {
  id = ++connections;
}

@component
class Health {
  declare private connection: Connection;

  shallow(): string {
    return "up";
  }

  deep(): string {
    return `up, on connection ${this.connection.id}`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare connection: Connection;
  declare health: Health;
}

const { health } = new App();
console.log(health.shallow(), JSON.stringify(health), connections); // => up {} 0
console.log(health.deep()); // => up, on connection 1
