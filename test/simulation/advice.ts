// The user who does as told. A refusal's advice must work, or lead to advice that does.
import { deadEnd, gcrOnce, git } from './perform.ts';
import type { Result, Scene } from './scene.ts';

const MAX_HOPS = 4;

/** A sync that went through conflicts has the output of several commands, of which the last counts. */
const lastWords = ({ output }: Result) => output.split('\0').at(-1)!;

const reasonOf = (result: Result) => /^error: (.*)/m.exec(lastWords(result))?.[1].replace(/\b[\da-f]{7,}\b/g, '');

/** The commands of each piece of advice that can be followed with no more knowledge than is printed. */
function adviceIn(result: Result): string[][] {
  const text = /^next: (.*)/ms.exec(lastWords(result))?.[1] ?? '';
  return text
    .split(/(?<=\.)\n/)
    .map((piece) => piece.replace(/\s+/g, ' ').trim().replaceAll('REV', 'HEAD'))
    .filter((piece) => !/^(If (?!you mean)|Mend|Edit|Wait|Ask)|'git add'|rebase-work|rebase -i|\$\(/.test(piece))
    .flatMap((piece) => piece.split(/\bor (?:run|set)\b|, or (?=')/))
    .map((piece) => [...piece.matchAll(/'((?:gcr|git) [^']*)'/g)].map(([, command]) => command))
    .filter((commands) => commands.length > 0 && !commands.some((line) => /\b(?!HEAD)[A-Z]{3,}\b/.test(line)));
}

async function runAdvised(scene: Scene, line: string): Promise<Result> {
  const [program, ...args] = line.split(' ');
  scene.note('as advised:');
  scene.count('advice followed');
  return program === 'git' ? git(scene, ...args) : gcrOnce(scene, args);
}

/** Returns whether it all went through. `seen` are the refusals so far. */
async function follow(scene: Scene, commands: string[], seen: string[]): Promise<boolean> {
  for (const line of commands) {
    const result = await runAdvised(scene, line);
    if ('gaveUp' in result && result.gaveUp) return false;
    if (result.status === 0 || (line.startsWith('git ') && result.output.includes('CONFLICT'))) continue;
    const refusal = `${line.split(' ')[1]}: ${reasonOf(result)}`;
    if (seen.includes(refusal) || seen.length >= MAX_HOPS || !/^next: /m.test(lastWords(result))) {
      deadEnd(scene, `'${line}' was advised, and cannot succeed`);
      return false;
    }
    const further = adviceIn(result);
    if (further.length > 0) await follow(scene, scene.random.pick(further), [...seen, refusal]);
    return false;
  }
  return true;
}

/** Asks `gcr status` for the next step, and takes it unless it needs a browser or a wait. */
export async function takeNextStep(scene: Scene) {
  const { output } = await gcrOnce(scene, ['status']);
  const next = /^Next: (.*)/m.exec(output)?.[1];
  if (next && !/gcr web|--watch/.test(next)) await follow(scene, next.split(' && '), []);
}

/** Runs gcr. If it refuses, the user mostly follows one piece of its advice, and then tries again. */
export async function gcr(scene: Scene, args: string[], env = {}) {
  const act = await gcrOnce(scene, args, env);
  const advice = act.status === 0 ? [] : adviceIn(act);
  if (advice.length === 0 || scene.random.chance(0.25)) return;
  const commands = scene.random.pick(advice);
  const followed = await follow(scene, commands, [`${args[0]}: ${reasonOf(act)}`]);
  const isReplaced = commands.some((line) => line.startsWith(`gcr ${args[0]}`));
  if (!followed || isReplaced || args[0] !== 'mail' || args.some((word) => word.startsWith('HEAD~'))) return;
  const again = await gcrOnce(scene, args, env);
  if (again.status !== 0 && /^error: .*/m.exec(again.output)?.[0] === /^error: .*/m.exec(act.output)?.[0])
    deadEnd(scene, `'${commands.join("', '")}' did not help`);
}
