// A subclass of a module inherits its providers, and replaces the ones it declares again.
import { CachingStrategy, component, module } from "reactor-di";

class Settings {
  sender = "shop@example.com";
}

class StagingSettings extends Settings {
  override sender = "staging@example.com";
}

@component
abstract class Mail {
  declare protected settings: Settings;

  abstract subject(): string;

  render(): string {
    return `${this.settings.sender}: ${this.subject()}`;
  }
}

// It inherits the injected field and adds none, so it needs no decorator.
class WelcomeMail extends Mail {
  subject(): string {
    return "Welcome";
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Production {
  declare settings: Settings;
  declare welcome: WelcomeMail;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Staging extends Production {
  declare settings: StagingSettings;
}

console.log(new Production().welcome.render()); // => shop@example.com: Welcome
console.log(new Staging().welcome.render()); // => staging@example.com: Welcome
