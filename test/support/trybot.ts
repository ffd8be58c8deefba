// A trybot that really runs `go test ./...` on a patch set, and reports in LUCI's words.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Gerrit } from './gerrit.ts';
import { Luci } from './go-governance.ts';
import type { World } from './world.ts';

const JOB = 'try/go-test';
/** Gerrit refuses a message of more than 16 KiB. */
const LONGEST_SUMMARY = 4000;

export class Trybot {
  private readonly luci: Luci;
  private runs = 0;

  /** It works and keeps its logs in `world`. */
  constructor(
    private readonly gerrit: Gerrit,
    account,
    private readonly world: World,
  ) {
    this.luci = new Luci(gerrit, account);
  }

  private async runTests({ project, revisions, current_revision: commit }) {
    const checkout = this.world.folder(`run-${++this.runs}`);
    checkout.git('init', '-q');
    checkout.git('fetch', '-q', this.gerrit.gitDir(project), revisions[commit].ref);
    checkout.git('checkout', '-q', commit);
    const { status, all } = await checkout.run('go', ['test', '-timeout', '1m', './...']);
    const log = join(this.world.dir, `run-${this.runs}.log`);
    writeFileSync(log, all);
    return status === 0 ? undefined : { name: JOB, url: pathToFileURL(log).href, summary: all.slice(-LONGEST_SUMMARY) };
  }

  /** Tests the change if someone has asked for that, and tells how it went. */
  async takeTurn(change): Promise<'passed' | 'failed' | undefined> {
    if (change.status !== 'NEW' || this.luci.requesters(change).length === 0) return undefined;
    await this.luci.start(change);
    const failure = await this.runTests(change);
    await this.luci.finish(change, failure);
    return failure ? 'failed' : 'passed';
  }
}
