/** The command could not do its work. The message gives the reason and the remedy. */
export class Failure extends Error {}
