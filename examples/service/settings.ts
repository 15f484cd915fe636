import { z } from "zod";

const Environment = z
  .object({
    PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
    DATABASE_FILE: z.string().min(1).default("bank.db"),
    TRANSFER_LIMIT: z.coerce.number().int().positive().default(1000),
  })
  .transform((env) => ({
    port: env.PORT,
    databaseFile: env.DATABASE_FILE,
    transferLimit: env.TRANSFER_LIMIT,
  }));

export type Settings = z.infer<typeof Environment>;

export function readSettings(env: Record<string, string | undefined>): Settings {
  const { data, error } = Environment.safeParse(env);
  if (error) throw new Error(`The settings are wrong.\n${z.prettifyError(error)}`);
  return data;
}
