/** A mistake on the command line. Its message is shown as it is, with no stack. */
export class UsageError extends Error {}

export interface Flag {
  /** How the help names the flag's value. A flag without one is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly short?: string;
  readonly multiple?: boolean;
  readonly summary: string;
}

/** What the user typed, checked against the command's line in the table. */
export interface Invocation {
  readonly operand: string | undefined;
  readonly flags: Readonly<Record<string, string | boolean | readonly string[] | undefined>>;
  /** The absolute path given with `-p`. */
  readonly tsconfig: string | undefined;
  /** What follows `--`. */
  readonly rest: readonly string[];
}

/** The exit code, or `undefined` where the process goes on and decides that later. */
export type Status = number | undefined;

export interface Command {
  readonly summary: string;
  /** As the help shows it: `<required>` or `[optional]`. */
  readonly operand?: string;
  /** Whether the command passes further arguments on. */
  readonly takesRest?: boolean;
  /** Beside `-p` and `--help`, which every command has. */
  readonly flags: Readonly<Record<string, Flag>>;
  /** Commands are loaded only when they are run: the compiler takes longer to load than `--help` should. */
  load(): Promise<{ default(invocation: Invocation): Status | Promise<Status> }>;
}
