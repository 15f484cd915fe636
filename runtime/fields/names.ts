// The rules for names that the runtime and `reactor-di check` share.

/** The ways to cut a name at a dot, the longest head first. */
export function cutsOf(name: string): [head: string, rest: string][] {
  const cuts: [string, string][] = [];
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1))
    cuts.unshift([name.slice(0, dot), name.slice(dot + 1)]);
  return cuts;
}

/** The name that `@lawOfDemeter(base, { prefix })` asks its base for, if it covers the field `name`. */
export function forwardedKey(name: string, base: string, prefix: string): string | undefined {
  return base !== name && prefix !== name && name.startsWith(prefix) ? name.slice(prefix.length) : undefined;
}
