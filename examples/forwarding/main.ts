// `@lawOfDemeter` reads each field that has the prefix `_` from a dependency: `_host` is `_config.host`.
import { CachingStrategy, lawOfDemeter, module } from "reactor-di";

class DatabaseConfig {
  host = "localhost";
  port = 5432;
}

@lawOfDemeter("_config")
class DatabaseService {
  declare private _config: DatabaseConfig; // injected: the module's `config`
  declare private _host: string; // _config.host
  declare private _port: number; // _config.port

  connect(): string {
    return `Connected to ${this._host}:${this._port}`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class AppModule {
  declare config: DatabaseConfig;
  declare database: DatabaseService;
}

console.log(new AppModule().database.connect()); // => Connected to localhost:5432
