import { Shell } from "./commands.js";
import type { Carrier } from "./interfaces.js";
import { container } from "./inversify.config.js";
import TYPES from "./types.js";

export { lines } from "./infrastructure/logger.js";

export async function run(line: string): Promise<unknown> {
  const shell = await container.getAsync(Shell);
  return shell.run(line);
}

export function expressCarrier(): Carrier {
  return container.get<Carrier>(TYPES.Carrier, { name: "express" });
}

export async function stop(): Promise<void> {
  await container.unbindAllAsync();
}
