/** What the application has done, in order. */
export const journal: string[] = [];
