// Three ways to inject a fake: by assignment, when creating a module, and into a module that is running.
import { CachingStrategy, component, create, module, override } from "reactor-di";

class Clock {
  year(): number {
    return new Date().getFullYear();
  }
}

@component
class Footer {
  declare clock: Clock;

  text(): string {
    return `© ${this.clock.year()}`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare clock: Clock;
  declare footer: Footer;
}

const footer = new Footer();
footer.clock = { year: () => 1999 };
console.log(footer.text()); // => © 1999

const app = create(App, { clock: { year: () => 2000 } });
console.log(app.footer.text()); // => © 2000

const faked = override(app, { clock: { year: () => 2001 } });
console.log(app.footer.text()); // => © 2001
faked.restore();
console.log(app.footer.text()); // => © 2000
