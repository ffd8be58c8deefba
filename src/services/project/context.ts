import type { Runtime } from '../../system/runtime.ts';

export interface Choice<T> {
  name: string;
  value: T;
}

export interface Progress {
  /** `fraction`, from 0 to 1, draws a bar. */
  update(text: string, fraction?: number): void;
  done(): void;
}

/** How a workflow talks to the person while it runs. Results are returned, not said. */
export interface Dialog {
  /** False without a terminal. Check it first, and name the flag that answers the question. */
  readonly canAsk: boolean;
  /** Whether programs that gcr starts may prompt; unlike `canAsk`, true under -y too. */
  readonly hasTerminal: boolean;
  /** Commentary, on stderr. */
  say(text: string): void;
  warn(text: string): void;
  /** Under -y, or when gcr cannot ask, the answer is `byDefault`. */
  confirm(question: string, byDefault: boolean): Promise<boolean>;
  /** The first choice is the default. */
  select<T>(question: string, choices: Choice<T>[]): Promise<T>;
  input(question: string, byDefault?: string): Promise<string>;
  /** A line of text that starts as `begun`. `onEdit` hears of every key, so that the text can outlive Ctrl-C. */
  compose(question: string, begun: string, onEdit: (text: string) => void): Promise<string>;
  password(question: string): Promise<string>;
  /**
   * A line that rewrites itself on a terminal. Elsewhere it appears once, if the wait is long. `mayPrompt` is for work
   * whose program may ask for a password: the line is then drawn at once, since later it would erase the question.
   */
  progress(text: string, options?: { mayPrompt: boolean }): Progress;
}

export interface Context extends Runtime {
  /** -y */
  assumeDefaults: boolean;
  dialog: Dialog;
}
