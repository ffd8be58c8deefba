// Runs a command to its end. What plain git does is the user's own act; what gcr does is judged.
import { finishWithGcr, finishWithGit } from './conflicts.ts';
import { usualEditor } from './editors.ts';
import { type Act, Violation } from './oracle/act.ts';
import { Command } from './oracle/command.ts';
import { judge } from './oracle/judge.ts';
import { runWithoutFuss } from './ordinary-run.ts';
import type { Result, Scene } from './scene.ts';

export async function git(scene: Scene, ...args: string[]): Promise<Result> {
  const before = scene.state;
  const result = await scene.run('git', args);
  await scene.observe();
  await finishWithGit(scene);
  scene.clone.memory.learn(before, scene.state);
  scene.clone.memory.learnUploads(before, scene.state);
  return result;
}

/** Runs gcr once, whatever it advises. */
export async function gcrOnce(scene: Scene, args: string[], env = {}): Promise<Act> {
  const { options, mint, clone } = scene;
  const command = new Command(args);
  const before = await scene.observe();
  const editor = usualEditor(`all: finish step ${mint.step}, command ${scene.transcript.length}`);
  const first = await (options.ordinary ? runWithoutFuss(scene, args) : scene.run('gcr', args, { ...editor, ...env }));
  await scene.observe();
  const ending = command.is('rebase-work')
    ? { ...first, ...(await finishWithGit(scene)), status: 0 }
    : await finishWithGcr(scene, first);
  const act = { ...ending, command, before, after: scene.state, memory: clone.memory, mint };
  scene.count(`gcr ${command.verb}${act.status === 0 ? '' : ' refused'}`);
  const target = command.value('--branch');
  if (target) clone.memory.retarget(before.clone.head.name, target, before.server);
  for (const violation of judge(act)) scene.fail(violation);
  clone.memory.learn(before, act.after, act);
  clone.memory.learnUploads(before, act.after);
  return act;
}

export function deadEnd(scene: Scene, message: string) {
  scene.fail(new Violation('deadEnd', message));
}
