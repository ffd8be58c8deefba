// What the build rules add to `gcr check` and `gcr mail`, on a real Go repository. See docs/build-checks.md.
import { execFileSync } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { goTool } from '../test/support/go-tools.ts';
import { GCR, World } from '../test/support/world.ts';

const [source, file] = process.argv.slice(2);
if (!source || !file) throw new Error('usage: npm run measure-build -- CLONE FILE-IN-A-LEAF-PACKAGE');

const ROUNDS = { check: 11, mail: 41 };
const NETWORK_RULES = 'cla,account,issue';
const BUILD_RULES = 'build,go/vet,go/staticcheck';

const world = new World();
world.env.GOMODCACHE = execFileSync('go', ['env', 'GOMODCACHE'], { encoding: 'utf8' }).trim();
world.env.GOBIN = dirname(goTool('staticcheck'));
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

/** The shell's `times` ends with the user and system time of all its children. */
async function time(command: string[]) {
  const start = performance.now();
  const { status, stdout, all } = await repo.run('bash', ['-c', '"$@" && times', 'bash', ...command]);
  const elapsed = performance.now() - start;
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${all}`);
  const times = Array.from(stdout.matchAll(/(\d+)m([\d.]+)s/g), ([, m, s]) => (Number(m) * 60 + Number(s)) * 1000);
  const [user, system] = times.slice(-2);
  return { elapsed, processor: user + system };
}

function median(values: number[]) {
  return Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);
}

/** The two commands take turns, so that a busy moment costs each the same. */
async function compare(what: string, command: string[], rounds: number, prepare?) {
  const pairs = [];
  for (let round = 0; round < rounds; round++) {
    prepare?.();
    pairs.push([await time(gcr(command)), await time(gcr(command, BUILD_RULES))]);
  }
  for (const clock of ['elapsed', 'processor']) {
    const base = median(pairs.map(([, without]) => without[clock]));
    const added = median(pairs.map(([withBuild, without]) => withBuild[clock] - without[clock]));
    console.log(`${what}, ${clock} time: the build rules add ${added} ms to ${base} ms`);
  }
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
  await compare('check of a one-line edit', ['check', '--skip=go/staticcheck'], ROUNDS.check, editOneLine);
  await compare('the same with staticcheck', ['check'], ROUNDS.check, editOneLine);
  await requirePassingBuild();
  await compare('mail -n, after a passing check', ['mail', '-n'], ROUNDS.mail);
}

void main().finally(() => world.dispose());
