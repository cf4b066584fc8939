/** The command cannot run as it was called. It ends with exit code 2, and the old file stays. */
export class CommandError extends Error {}
