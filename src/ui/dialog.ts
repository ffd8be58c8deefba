import { GcrError } from '../model/errors.ts';
import type { Choice, Dialog, Progress } from '../services/project/context.ts';
import type { Question } from './prompts.ts';
import { style } from './style.ts';
import type { Terminal } from './terminal.ts';
import { wrap } from './wrap.ts';

const BAR_WIDTH = 20;
/** A wait shorter than this needs no explaining. */
const PATIENCE_MS = { terminal: 300, log: 3000 };

function bar(fraction: number): string {
  const filled = Math.round(Math.min(Math.max(fraction, 0), 1) * BAR_WIDTH);
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] `;
}

export class TerminalDialog implements Dialog {
  constructor(
    private readonly terminal: Terminal,
    private readonly assumeDefaults: boolean,
  ) {}

  get canAsk(): boolean {
    return !this.assumeDefaults && this.terminal.interactive;
  }

  get hasTerminal(): boolean {
    return this.terminal.interactive;
  }

  say(text: string): void {
    this.terminal.comment(wrap(text, this.terminal.width));
  }

  warn(text: string): void {
    this.terminal.comment(wrap(`warning: ${text}`, this.terminal.width).replace('warning:', style.yellow));
  }

  private async ask<T>(question: Question, byDefault: T | undefined): Promise<T> {
    if (this.canAsk) return (await import('./prompts.ts')).ask<T>(this.terminal, question);
    if (byDefault !== undefined) return byDefault;
    throw new GcrError(`cannot ask "${question.message}" here`, { next: 'Run the command in a terminal, without -y.' });
  }

  confirm(message: string, byDefault: boolean): Promise<boolean> {
    return this.ask({ type: 'confirm', message, default: byDefault }, byDefault);
  }

  select<T>(message: string, choices: Choice<T>[]): Promise<T> {
    return this.ask({ type: 'select', message, choices }, choices[0]?.value);
  }

  input(message: string, byDefault?: string): Promise<string> {
    return this.ask({ type: 'input', message, default: byDefault }, byDefault);
  }

  async compose(message: string, begun: string, onEdit: (text: string) => void): Promise<string> {
    let line = '';
    // Inquirer shows each state of the line through this.
    const transformer: Question['transformer'] = (text, { isFinal }) => {
      if (isFinal || text === line) return text;
      line = text;
      onEdit(text);
      return text;
    };
    const answer = await this.ask<string>(
      { type: 'input', message, default: begun, prefill: 'editable', transformer },
      undefined,
    );
    // For a line that was erased, inquirer answers with the default.
    return line === '' && answer === begun ? '' : answer;
  }

  password(message: string): Promise<string> {
    return this.ask<string>({ type: 'password', message, mask: '*' }, undefined);
  }

  progress(text: string, { mayPrompt = false } = {}): Progress {
    const { terminal } = this;
    const { animated } = terminal;
    let line = text;
    let visible = false;
    const reveal = (): void => {
      visible = animated;
      if (animated) terminal.status(line);
      else terminal.comment(text);
    };
    const isShownAtOnce = mayPrompt && animated;
    const patienceMs = animated ? PATIENCE_MS.terminal : PATIENCE_MS.log;
    const timer = isShownAtOnce ? undefined : setTimeout(reveal, patienceMs).unref();
    if (isShownAtOnce) reveal();
    return {
      update(update, fraction) {
        line = (fraction === undefined ? '' : bar(fraction)) + update;
        if (visible) terminal.status(line);
      },
      done() {
        clearTimeout(timer);
        visible = false;
        terminal.status('');
      },
    };
  }
}
