import { CachingStrategy, component, module } from "reactor-di";

class Config {
  host = "localhost";
  port = 5432;
}

@component
class Database {
  constructor(private readonly config: Config) {} // injected by name

  connect(): string {
    return `Connected to ${this.config.host}:${this.config.port}`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE) // each provider is a singleton
class App {
  declare config: Config; // a provider: the first read builds it
  declare database: Database;
}

console.log(new App().database.connect()); // => Connected to localhost:5432
