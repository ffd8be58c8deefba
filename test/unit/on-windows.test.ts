// Windows' answers are substituted; the logic is what is tested.
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Ssh } from '../../src/gerrit/ssh.ts';
import { Git } from '../../src/git/git.ts';
import { readConfig } from '../../src/git/repository.ts';
import { parseRemoteUrl } from '../../src/model/remote-url.ts';
import { HttpSettings } from '../../src/net/http-settings.ts';
import { tlsOptionsOf } from '../../src/net/tls.ts';
import { writeAtomically } from '../../src/system/files.ts';
import { expandWildcards } from '../../src/system/wildcards.ts';
import { finishMessageFile } from '../../src/workflows/hook-invoke/commit-msg.ts';
import { contextIn } from '../support/context.ts';
import { newWorld } from '../support/story.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const onWindows = (folder, overrides = {}) => contextIn(folder, { platform: 'win32', ...overrides });

test('a file that is held open is written in place, and no temporary file stays', () => {
  const folder = newWorld().folder('work');
  folder.write({ 'a.go': 'a longer text' });
  const holdOpen = () =>
    vi.mocked(renameSync).mockImplementationOnce(() => {
      throw Object.assign(new Error('held'), { code: 'EPERM' });
    });
  holdOpen();
  writeAtomically(join(folder.path, 'a.go'), 'é');
  holdOpen();
  expect(() => writeAtomically(join(folder.path, 'b.go'), 'new')).toThrow('cannot write');
  expect([readdirSync(folder.path), folder.read('a.go')]).toEqual([['a.go'], 'é']);
});

test('an amend is told from a new commit by its author date', async () => {
  const { repo } = newWorld().project();
  const id = `I${'1'.repeat(40)}`;
  repo.git('commit', '--allow-empty', '--date=@1600000000 +0100', '-m', `a: add\n\nChange-Id: ${id}`);
  const keepsId = async (date) => {
    repo.write({ message: 'a: add more\n' });
    const env = { ...repo.world.env, GIT_AUTHOR_DATE: date };
    await finishMessageFile(onWindows(repo, { env }), join(repo.path, 'message'));
    return repo.read('message').includes(id);
  };
  repo.hook('commit-msg', 'echo "$GIT_AUTHOR_DATE" >date; exit 1');
  for (const [flags, expected] of [
    [['--amend'], true],
    [[], false],
  ]) {
    await repo.run('git', ['commit', '--allow-empty', '-m', 'x', ...flags]);
    expect(await keepsId(repo.read('date').trim())).toBe(expected);
  }
});

test('wildcards are expanded', () => {
  const folder = newWorld().folder('work');
  folder.write({ 'x/a.go': '', 'x/b.go': '', 'x/c.txt': '', 'y/a.go': '' });
  const expand = (path) => expandWildcards(folder.path, path).join(' ');
  expect(['x/*.go', '?/a.go', 'z/*.go'].map(expand)).toEqual(['x/a.go x/b.go', 'x/a.go y/a.go', 'z/*.go']);
});

test("%(prefix) is git's own folder, and schannel passes over the bundle there", async () => {
  const { repo } = newWorld().project();
  const context = onWindows(repo);
  const settings = async () =>
    new HttpSettings(context, await readConfig(new Git(context)), new URL('https://x.example'));
  repo.git('config', 'http.sslCAInfo', '%(prefix)/no-such-bundle.crt');
  const plain = await settings();
  expect(plain.path('sslcainfo')).toBe(repo.git('config', '--type=path', 'http.sslCAInfo'));
  expect(() => tlsOptionsOf(plain, {})).toThrow('does not exist');
  repo.git('config', 'http.sslBackend', 'schannel');
  expect(tlsOptionsOf(await settings(), {}).ca).toBeUndefined();
});

test('ssh is started by git, which knows its own', async () => {
  const { repo } = newWorld().project();
  repo.world.script('ssh', 'echo "$GIT_EXEC_PATH"');
  const context = onWindows(repo);
  const ssh = new Ssh(context, await readConfig(new Git(context)), parseRemoteUrl('ssh://ann@127.0.0.1:1/p'));
  expect((await ssh.run('gerrit version')).stdout.toString().trim()).toBe(repo.git('--exec-path'));
});
