import inquirer from 'inquirer';
import { interruption } from '../model/errors.ts';
import { truncate } from '../model/width.ts';
import type { Choice } from '../services/project/context.ts';
import { safeText } from './safe-text.ts';
import { applyStyles } from './style.ts';
import type { Terminal } from './terminal.ts';
import { wrap } from './wrap.ts';

/** Inquirer's mark before a question or a choice, and the last column, which it leaves free. */
const MARGIN = 3;
const ANSWER_ROOM = ' (Y/n) yes'.length;
const LEAST_SHOWN = 20;

export interface Question {
  type: 'confirm' | 'select' | 'input' | 'password';
  message: string;
  default?: string | boolean;
  choices?: Choice<unknown>[];
  mask?: string;
  prefill?: 'editable';
  transformer?(text: string, state: { isFinal: boolean }): string;
}

function plain(text: string): string {
  return applyStyles(safeText(text), false);
}

/** Inquirer would break a longer line in the middle of a word. */
function cut(text: string, width: number): string {
  return truncate(text, Math.max(width, LEAST_SHOWN));
}

/** Questions go to stderr, like all commentary. */
export async function ask<T>(terminal: Terminal, question: Question): Promise<T> {
  const { stdin, stderr, signal } = terminal.host;
  terminal.status('');
  const prompt = inquirer.createPromptModule({ input: stdin(), output: stderr(), signal });
  const width = terminal.width - MARGIN;
  // The answer is echoed right after the question.
  const lines = wrap(plain(question.message).replace(/[^?:]$/, '$&:'), width - ANSWER_ROOM).split('\n');
  const lastLine = lines.at(-1) ?? '';
  const safe = {
    ...question,
    name: 'answer',
    message: lines.join('\n  '),
    default: typeof question.default === 'string' ? plain(question.default) : question.default,
    choices: question.choices?.map(({ name, value }) => ({
      name: cut(plain(name), width),
      short: cut(plain(name), width - lastLine.length - 1),
      value,
    })),
  };
  try {
    return (await prompt([safe as never])).answer as T;
  } catch (error) {
    throw /^(?:Exit|Abort)PromptError$/.test((error as Error).name) ? interruption() : error;
  }
}
