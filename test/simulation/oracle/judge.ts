import { type Act, type Rule, Violation } from './act.ts';
import * as clone from './clone.ts';
import * as commits from './commits.ts';
import * as server from './server.ts';

function* crash({ status, output }: Act) {
  if (![0, 1].includes(status) || /bug of its own|^\s+at .*:\d+:\d+/m.test(output)) yield `gcr exited ${status}`;
}

function* falseAlarm({ output }: Act) {
  if (/origin\/\w+ was rewritten/.test(output)) yield 'nobody has rewritten a branch of the server';
}

const RULES: Record<string, Rule> = { crash, ...commits, ...clone, ...server, falseAlarm };

export function* judge(act: Act) {
  for (const [name, rule] of Object.entries(RULES)) for (const problem of rule(act)) yield new Violation(name, problem);
}
