export interface SideTable<T> {
  get(object: object): T | undefined;
  set(object: object, value: T): void;
}

/** A subclass of this puts its private fields on the object that it is given. */
class Given {
  constructor(object: object) {
    return object;
  }
}

/** Does the job of a `WeakMap` with a private field, since `WeakMap.set` takes longer than building a component. */
export function createSideTable<T>(): SideTable<T> {
  const others = new WeakMap<object, T>();
  return class Entry extends Given {
    #value: T;

    constructor(object: object, value: T) {
      super(object);
      this.#value = value;
    }

    static get(object: object): T | undefined {
      return #value in object ? object.#value : others.get(object);
    }

    static set(object: object, value: T): void {
      try {
        void new Entry(object, value);
      } catch {
        // The object has the field already, or the engine does not let it have one.
        if (#value in object) object.#value = value;
        else others.set(object, value);
      }
    }
  };
}
