// The user at a conflict: keeps one side or both, may type something, and goes on or gives up.
import { resolve, type Side } from './content.ts';
import { Violation } from './oracle/act.ts';
import type { Decisions } from './oracle/state.ts';
import type { Result, Scene } from './scene.ts';
import { union, without } from './tokens.ts';

const isStopped = ({ here }: Scene) => here.conflicts.length > 0 || here.operation !== undefined;

function decide(scene: Scene, decisions: Decisions) {
  const { random, mint, clone } = scene;
  for (const file of scene.here.conflicts) {
    const side = random.pick<Side>(['first', 'second', 'both', 'both']);
    const typed = random.chance(0.3) ? mint.next('t') : undefined;
    const { text, kept, discarded } = resolve(clone.folder.read(file), side, typed);
    clone.folder.write({ [file]: text });
    // What is kept after the rebase has ended is uncommitted, and does not go back into a commit.
    const restored = scene.here.operation ? kept : new Set<string>();
    decisions.discarded = union([without(decisions.discarded, restored), discarded]);
    decisions.kept = union([decisions.kept, kept]);
    if (typed && kept.has(typed)) decisions.typed.add(typed);
    scene.note(`${clone.name}: resolves ${file}, keeping [${[...kept]}] and deleting [${[...discarded]}]`);
  }
}

/** Leaves one version staged and another in the file. */
async function stageAndRetype(scene: Scene, { typed }: Decisions) {
  const [file] = scene.here.conflicts;
  const { folder, name } = scene.clone;
  const text = folder.read(file);
  const [staged, unstaged] = [scene.mint.next('t'), scene.mint.next('t')];
  folder.write({ [file]: `${text}${staged}\n` });
  await scene.run('git', ['add', file]);
  folder.write({ [file]: `${text}${unstaged}\n` });
  scene.note(`${name}: ${file} has ${staged} in the index and ${unstaged} in the work tree`);
  typed.add(staged).add(unstaged);
}

async function giveUp(scene: Scene, decisions: Decisions, verb: string) {
  if (scene.random.chance(0.5)) {
    decide(scene, decisions);
    if (scene.random.chance(0.4)) await stageAndRetype(scene, decisions);
  }
  decisions.gaveUp = true;
  return scene.run('gcr', [verb, '--abort']);
}

async function goOn(scene: Scene, decisions: Decisions, verb: string) {
  const { conflicts, operation } = scene.here;
  decide(scene, decisions);
  if (scene.random.chance(0.5)) {
    const result = await scene.run('gcr', [verb, '--continue']);
    if (!result.output.includes("'git add FILE'")) return result;
  }
  await scene.run('git', ['add', ...conflicts]);
  const withGit = operation === 'rebase' && scene.random.chance(0.1);
  return withGit ? scene.run('git', ['rebase', '--continue']) : scene.run('gcr', [verb, '--continue']);
}

const noDecisions = (): Decisions => ({ discarded: new Set(), kept: new Set(), typed: new Set(), gaveUp: false });

/** Sees a gcr command through its conflicts. The result has the last status and all the output. */
export async function finishWithGcr(scene: Scene, first: Result): Promise<Result & Decisions> {
  const decisions = noDecisions();
  const verb = /'gcr (\S+)\s+--continue'/.exec(first.output)?.[1] ?? 'sync';
  let { status, output } = first;
  while (isStopped(scene)) {
    if (decisions.gaveUp || scene.here.conflicts.length === 0)
      throw new Violation('deadEnd', 'gcr has stopped half way, with no conflict to resolve');
    scene.count('conflict');
    const result = await (scene.random.chance(0.25) ? giveUp : goOn)(scene, decisions, verb);
    [status, output] = [result.status, `${output}\0${result.output}`];
    await scene.observe();
  }
  return { status, output, ...decisions };
}

/** Sees a rebase, merge, cherry-pick or stash of plain git through. */
export async function finishWithGit(scene: Scene): Promise<Decisions> {
  const decisions = noDecisions();
  while (isStopped(scene)) {
    const { conflicts, operation } = scene.here;
    if (operation && (conflicts.length === 0 || scene.random.chance(0.25))) {
      decisions.gaveUp = true;
      const { status, output } = await scene.run('git', [operation, '--abort']);
      if (status !== 0) throw new Error(output);
    } else {
      decide(scene, decisions);
      await scene.run('git', [operation ? 'add' : 'reset', ...conflicts]);
      if (operation) await scene.run('git', [operation, '--continue']);
    }
    await scene.observe();
  }
  return decisions;
}
