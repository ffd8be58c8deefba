// --keep: a clone for a person to work in from another terminal, a reviewer who answers them, and a trybot.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Trybot } from '../../test/support/trybot.ts';
import { type Folder, GCR } from '../../test/support/world.ts';
import type { Reviewer } from './reviewer.ts';
import { SOURCE } from './sample.ts';
import { type Stage, shellWord } from './stage.ts';
import type { Venue } from './venue.ts';

const POLL_MS = 1500;

/** These would bring the person's own identity, tokens or settings into the practice. */
const UNSET = `GH_TOKEN GITHUB_TOKEN NETRC XDG_CACHE_HOME XDG_CONFIG_HOME GIT_CONFIG_GLOBAL GIT_CONFIG_COUNT GIT_DIR
  GIT_WORK_TREE GIT_AUTHOR_NAME GIT_AUTHOR_EMAIL GIT_COMMITTER_NAME GIT_COMMITTER_EMAIL HTTP_PROXY HTTPS_PROXY
  ALL_PROXY all_proxy NO_PROXY`.split(/\s+/);

// The editor alone gets the real HOME back, and with it its own settings.
const EDIT = `export HOME="$GCR_DEMO_HOME" PATH="$GCR_DEMO_PATH"
[ -z "$GCR_DEMO_CONFIG" ] || export XDG_CONFIG_HOME="$GCR_DEMO_CONFIG"
unset http_proxy https_proxy
exec sh -c "$GCR_DEMO_EDITOR"' "$@"' edit "$@"`;

const REMEMBER_OWN = `if [ -z "$GCR_DEMO_HOME" ]; then
  GCR_DEMO_EDITOR=$(git var GIT_EDITOR || echo vi)
  export GCR_DEMO_EDITOR GCR_DEMO_HOME="$HOME" GCR_DEMO_PATH="$PATH" GCR_DEMO_CONFIG="$XDG_CONFIG_HOME"
fi`;

function writeEnvFile({ world, path }: Folder): string {
  for (const name of ['gcr', 'git-gcr'])
    world.script(name, `exec ${shellWord(process.execPath)} ${shellWord(GCR)} "$@"`);
  const editor = shellWord(world.script('edit', EDIT));
  const { PATH: _path, LANG: _language, ...env } = world.env;
  const exports = Object.entries({ ...env, GIT_EDITOR: editor }).flatMap(([name, value]) =>
    value === undefined ? [] : [`export ${name}=${shellWord(value)}`],
  );
  const lines = [
    REMEMBER_OWN,
    `unset ${UNSET.join(' ')}`,
    ...exports,
    `export PATH=${shellWord(world.bin)}:"$GCR_DEMO_PATH"`,
    `cd ${shellWord(path)}`,
    `echo "This terminal is now in the practice clone, with a HOME of its own."`,
  ];
  const file = join(world.dir, 'env.sh');
  writeFileSync(file, `${lines.join('\n')}\n`);
  return file;
}

const FIRST_STEPS = [
  ['gcr issue 13', 'is it ready to be worked on? And 14?'],
  ['gcr change len', 'start a branch'],
  [`edit ${SOURCE}`, 'opens your editor: add Len, with a doc comment'],
  ['gcr change -a', 'commit; try a bad subject'],
  ['gcr mail', 'check it and send it'],
];
const REVIEW_STEPS = [
  ['gcr comments', 'the review takes a few seconds'],
  ['gcr reply', 'walk the threads'],
];
const SECOND_MAIL = [
  ['gcr change -a -q', 'amend the change with further edits'],
  ['gcr diff', 'see what is new since the mail'],
  ['gcr mail', 'send patch set 2'],
];
const TEST_STEPS = [
  ['gcr mail --trybot', "have the trybot run 'go test'; try breaking Get"],
  ['gcr status --watch', 'wait for the result'],
];
const LAST_STEPS = [
  ['gcr status', 'with every thread resolved, you get a +2'],
  ['gcr submit', 'merge it'],
];

async function takeTurns(change, reviewer?: Reviewer, trybot?: Trybot) {
  const result = await trybot?.takeTurn(change);
  if (result) console.log(`Demo Trybot tested change ${change._number}, which ${result}.`);
  const move = await reviewer?.takeTurn(change);
  if (move) console.log(`Demo Reviewer ${move} change ${change._number}.`);
}

async function keepReviewing(stage: Stage, reviewer?: Reviewer, trybot?: Trybot): Promise<never> {
  let lastTrouble = '';
  for (;;) {
    await sleep(POLL_MS, undefined, { signal: stage.signal });
    for (const change of (await reviewer?.changes()) ?? []) {
      try {
        await takeTurns(change, reviewer, trybot);
      } catch (error) {
        stage.signal.throwIfAborted();
        // A change that was abandoned a moment ago, say, is no reason to end the practice.
        const trouble = `Change ${change._number} could not be tested or reviewed: ${error.message}`;
        if (trouble !== lastTrouble) console.error(trouble);
        lastTrouble = trouble;
      }
    }
  }
}

/** Ends only by throwing: on Ctrl-C, or when the server is gone. */
export async function practise(stage: Stage, { admit, reviewer }: Venue): Promise<never> {
  const { repo, signAgreement, addTrybot } = await admit('Demo Learner', 'learner');
  await signAgreement?.();
  const hasGo = spawnSync('go', ['version'], { env: repo.world.env }).status === 0;
  const trybot = hasGo ? await addTrybot?.() : undefined;
  await stage.scene('Your turn');
  stage.say(`There is a fresh clone for you${reviewer ? ', and a test account whose agreement is signed' : ''}. In
    another terminal (sh, bash or zsh), run:`);
  console.log(`\n  . ${shellWord(writeEnvFile(repo))}`);
  stage.say('Then try:');
  const steps = reviewer
    ? [FIRST_STEPS, REVIEW_STEPS, SECOND_MAIL, trybot ? TEST_STEPS : [], LAST_STEPS]
    : [FIRST_STEPS, SECOND_MAIL];
  const rows = steps.flat().map(([command, purpose]) => `  ${command.padEnd(22)}${purpose}`);
  console.log(`\n${rows.join('\n')}`);
  if (reviewer && !trybot) stage.say('Go was not found, so there is no trybot.');
  stage.say(`Your own git settings and accounts are not used. When you are done, close that terminal and press Ctrl-C
    here, which removes everything, your edits included.`);
  console.log();
  return keepReviewing(stage, reviewer, trybot);
}
