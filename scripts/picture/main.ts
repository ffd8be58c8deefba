// Takes the README's picture: the demo's newcomer runs `gcr mail` in tmux, and says yes to each question.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Folder, GCR, ROOT } from '../../test/support/world.ts';
import * as sample from '../demo/sample.ts';
import { Stage, shellWord } from '../demo/stage.ts';
import { openVenue } from '../demo/venue.ts';
import { drawScreen } from './svg.ts';

const COLUMNS = 80;
const PATIENCE_MS = 120_000;
const PICTURE = join(ROOT, 'docs', 'first-mail.svg');

async function mailInTmux({ world, path }: Folder): Promise<string> {
  world.script('gcr', `exec ${shellWord(process.execPath)} ${shellWord(GCR)} "$@"`);
  const options = { cwd: path, env: { ...world.env, PS1: '$ ' }, encoding: 'utf8' } as const;
  const tmux = (...args: string[]) => execFileSync('tmux', ['-u', '-S', join(world.dir, 'tmux'), ...args], options);
  tmux('new-session', '-d', '-x', String(COLUMNS), '-y', '200', 'env', 'PS1=$ ', 'sh');
  try {
    let typed = '';
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(300)) {
      const screen = tmux('capture-pane', '-p').trimEnd();
      if (screen.endsWith('\n$')) return tmux('capture-pane', '-p', '-e').replace(/\$\s*$/, '');
      if (screen === typed || !/^\$$|\(y\/n\)$/i.test(screen)) continue;
      tmux('send-keys', screen === '$' ? 'gcr mail' : 'y', 'Enter');
      typed = screen;
    }
    throw new Error(`gcr mail did not end:\n${tmux('capture-pane', '-p')}`);
  } finally {
    tmux('kill-server');
  }
}

async function takePicture() {
  const venue = await openVenue(new Stage(new AbortController().signal));
  try {
    const { repo, signAgreement } = await venue.admit('Demo Newcomer', 'newcomer');
    await signAgreement?.();
    const files = {
      [sample.SOURCE]: sample.CACHE_WITH_READ_LOCK,
      [sample.BENCHMARK]: sample.PARALLEL_BENCHMARK,
      [sample.FORGOTTEN]: sample.TEST_HELPER,
    };
    await repo.change(sample.FIRST_MESSAGE, files, 'read-lock');
    const screen = await mailInTmux(repo).finally(() => repo.world.dispose());
    if ((await venue.patchSets()).length !== 1) throw new Error(`the change was not mailed:\n${screen}`);
    writeFileSync(PICTURE, drawScreen(screen, COLUMNS, 'gcr mail checks, mends and uploads a first change'));
    console.log(screen);
  } finally {
    await venue.close();
  }
}

takePicture();
