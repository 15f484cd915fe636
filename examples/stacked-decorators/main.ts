// Each `@lawOfDemeter` forwards from one more dependency. The decorator nearest the class is tried first.
import { CachingStrategy, lawOfDemeter, module } from "reactor-di";

class Defaults {
  retries = 3;
  timeout = 30;
}

class Settings {
  timeout = 5;
}

@lawOfDemeter("_defaults")
@lawOfDemeter("_settings")
class Client {
  declare private _defaults: Defaults;
  declare private _settings: Settings;
  declare private _retries: number;
  declare private _timeout: number;

  describe(): string {
    return `${this._retries} retries of ${this._timeout} s`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare defaults: Defaults;
  declare settings: Settings;
  declare client: Client;
}

console.log(new App().client.describe()); // => 3 retries of 5 s
