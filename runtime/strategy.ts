/** How often a module builds each of its providers. */
export const CachingStrategy = {
  /** On every read. */
  DISABLED: "disabled",
  /** Once per module instance. */
  NOT_THREAD_SAFE: "not_thread_safe",
  /** Once per module instance, and once across all the threads that share it. */
  THREAD_SAFE: "thread_safe",
} as const;

export type CachingStrategy = (typeof CachingStrategy)[keyof typeof CachingStrategy];
