export interface Config {
  dailyFine: number;
  mailDriver: "outbox" | "none";
}

export function loadConfig(): Config {
  return { dailyFine: Number(process.env.DAILY_FINE ?? 40), mailDriver: "outbox" };
}
