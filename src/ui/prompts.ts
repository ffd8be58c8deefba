import inquirer from 'inquirer';
import { interruption } from '../model/errors.ts';
import type { Choice } from '../workflows/context.ts';
import { safeText } from './safe-text.ts';
import { applyStyles } from './style.ts';
import type { Terminal } from './terminal.ts';

export interface Question {
  type: 'confirm' | 'select' | 'input' | 'password';
  message: string;
  default?: string | boolean;
  choices?: Choice<unknown>[];
  mask?: string;
}

function plain(text: string): string {
  return applyStyles(safeText(text), false);
}

/** Questions go to stderr, like all commentary. */
export async function ask<T>(terminal: Terminal, question: Question): Promise<T> {
  const { stdin, stderr, signal } = terminal.host;
  terminal.status('');
  const prompt = inquirer.createPromptModule({ input: stdin(), output: stderr(), signal });
  const safe = {
    ...question,
    name: 'answer',
    message: plain(question.message),
    default: typeof question.default === 'string' ? plain(question.default) : question.default,
    choices: question.choices?.map(({ name, value }) => ({ name: plain(name), value })),
  };
  try {
    return (await prompt([safe as never])).answer as T;
  } catch (error) {
    throw /^(?:Exit|Abort)PromptError$/.test((error as Error).name) ? interruption() : error;
  }
}
