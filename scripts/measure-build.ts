// What the build rules add to `gcr check` and `gcr mail`, on a real Go repository. See docs/build-checks.md.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { GCR, World } from '../test/support/world.ts';
import { measureTimes } from './bench/measure.ts';

const [source, file] = process.argv.slice(2);
if (!source || !file) throw new Error('usage: npm run measure-build -- CLONE FILE-IN-A-LEAF-PACKAGE');

const ROUNDS = { check: 11, mail: 41 };
const NETWORK_RULES = 'cla,account,issue';
const BUILD_RULES = 'build,go/vet,go/staticcheck';

const world = new World();
for (const name of ['GOMODCACHE', 'GOBIN', 'GOPATH'])
  world.env[name] = execFileSync('go', ['env', name], { encoding: 'utf8' }).trim();
const repo = world.clone(resolve(source));
const original = repo.read(file);
const gcr = (command: string[], ...skipped: string[]) => [
  process.execPath,
  GCR,
  ...command,
  `--skip=${[NETWORK_RULES, 'message', ...skipped]}`,
];

/** A statement that no run has seen before, so that neither gcr's verdicts nor Go's cache can answer for it. */
function editOneLine() {
  const edited = original.replace(/^func .*\{\n/m, `$&\tprintln("${Date.now()}")\n`);
  repo.git('reset', '-q', '--hard', '@{upstream}');
  repo.commit(`all: edit a line\n\nChange-Id: I${'1'.repeat(40)}`, { [file]: edited });
}

async function compare(what: string, command: string[], rounds: number, prepare?) {
  const trials = [gcr(command), gcr(command, BUILD_RULES)].map((line) => ({ folder: repo, command: line, prepare }));
  const [withBuild, without] = (await measureTimes(trials, rounds)).map(({ ms }) => Math.round(ms));
  console.log(`${what}: ${withBuild} ms, and ${without} ms without the build rules, which add ${withBuild - without}`);
}

async function requirePassingBuild() {
  const { checks } = JSON.parse((await repo.ok('check', '--offline', '--json', '--budget=0', '--skip=message')).stdout);
  const build = checks.find(({ id }) => id === 'build');
  if (build.status !== 'passed') throw new Error(`the build is ${build.status}: ${build.reason}`);
}

async function main() {
  repo.git('config', 'gcr.profile', 'go');
  editOneLine();
  await requirePassingBuild();
  await compare('check, after a one-line edit', ['check'], ROUNDS.check, editOneLine);
  await requirePassingBuild();
  await compare('mail -n, after a passing check', ['mail', '-n'], ROUNDS.mail);
}

void main().finally(() => world.dispose());
