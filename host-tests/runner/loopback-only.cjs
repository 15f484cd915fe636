// Preloaded into every tool. `next dev` asks the registry about updates, and has no setting against it.
const { fetch } = globalThis;

globalThis.fetch = async (resource, options) => {
  const { protocol, hostname } = new URL(resource.url ?? resource);
  if (protocol.startsWith("http") && !["127.0.0.1", "localhost"].includes(hostname)) {
    throw new TypeError(`The host tests stay on loopback, so ${hostname} is not fetched.`);
  }
  return fetch(resource, options);
};
