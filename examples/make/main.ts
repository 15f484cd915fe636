// `Make<Base, Impl>` binds an interface to the class that implements it.
import { CachingStrategy, component, type Make, module } from "reactor-di";

interface Store {
  save(text: string): string;
}

@component
class DiskStore implements Store {
  declare private folder: string;

  save(text: string): string {
    return `wrote "${text}" to ${this.folder}`;
  }
}

class MemoryStore implements Store {
  save(text: string): string {
    return `kept "${text}" in memory`;
  }
}

@component
class Notes {
  constructor(private readonly store: Store) {}

  add(text: string): string {
    return this.store.save(text);
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  folder = "notes/";
  declare store: Make<Store, DiskStore>;
  declare notes: Notes;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Demo extends App {
  declare store: Make<Store, MemoryStore>;
}

console.log(new App().notes.add("milk")); // => wrote "milk" to notes/
console.log(new Demo().notes.add("milk")); // => kept "milk" in memory
