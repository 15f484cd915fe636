export const TOKENS = {
  Config: Symbol("Config"),
  Ids: Symbol("Ids"),
  Metrics: Symbol("Metrics"),
  RequestId: Symbol("RequestId"),
  CurrentUser: Symbol("CurrentUser"),
} as const;
