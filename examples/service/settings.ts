import { z } from "zod";

const Environment = z
  .object({
    PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
    DATA_FOLDER: z.string().min(1).default("data"),
    RECEIPTS: z.enum(["console", "file"]).default("console"),
    TRANSFER_LIMIT: z.coerce.number().int().positive().default(1000),
  })
  .transform((env) => ({
    port: env.PORT,
    dataFolder: env.DATA_FOLDER,
    receipts: env.RECEIPTS,
    transferLimit: env.TRANSFER_LIMIT,
  }));

export type Settings = z.infer<typeof Environment>;

export function readSettings(env: Record<string, string | undefined>): Settings {
  const { data, error } = Environment.safeParse(env);
  if (error) throw new Error(`The settings are wrong.\n${z.prettifyError(error)}`);
  return data;
}
