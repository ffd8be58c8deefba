import { join, sep } from 'node:path';
import type { ToolMessage } from '../../../checks/build/facts.ts';
import { includesLine, originOf, readPatches } from '../../../git/touched-lines.ts';
import type { GoPlace } from '../../../go/command.ts';
import type { CompileError } from '../../../go/compile.ts';
import { type InstalledGo, spellTarget, type Target } from '../../../go/targets.ts';
import type { Commit } from '../../../model/commit.ts';
import { lazy } from '../../../model/lazy.ts';
import type { Project } from '../../project/project.ts';
import { pathBelow } from '../code/find-files.ts';
import type { Gap } from '../inspection.ts';
import type { BuildTree } from './build-tree.ts';
import type { Touched } from './touched.ts';

const EXCERPT_LENGTH = 300;

/** What one step has found so far. It fills this as it goes, so that nothing is lost when the time runs out. */
export interface StepResult<Fact> {
  facts: Fact[];
  gaps: Omit<Gap, 'group'>[];
}

/** What the steps that build one commit share. */
export class CommitBuild {
  private readonly patches = lazy(() => readPatches(this.project.git, [this.commit], ['.go', '.s', '.mod']));
  private readonly readers: Promise<unknown>[] = [];

  constructor(
    readonly project: Project,
    readonly commit: Commit,
    readonly touched: Touched,
    readonly copy: BuildTree,
    readonly host: InstalledGo,
    readonly show: (doing: string, fraction?: number) => void,
  ) {}

  /** `top` is the folder of a go.mod. */
  placeOf(top: string, target?: Target): GoPlace {
    return { folder: join(this.copy.folder, top, '.'), target };
  }

  /** From the top of the repository. Undefined for a file elsewhere. */
  pathOf(file: string): string | undefined {
    return pathBelow(this.copy.folder, file);
  }

  /** The copy will not turn into the parent while `reading` goes on. */
  keepCopyUntil(reading: Promise<unknown>): void {
    this.readers.push(reading);
  }

  /** Does `work` on the parent's files, unless there is no parent or it lacks the module at `top`. */
  async inParent<T>(top: string, work: (parent: string) => Promise<T>): Promise<T | undefined> {
    const [parent] = this.commit.parents;
    const isNew = this.commit.files.some(({ path, status }) => path === `${top}go.mod` && status === 'added');
    if (!parent || isNew) return undefined;
    await Promise.all(this.readers);
    await this.copy.checkOut(parent);
    try {
      return await work(parent);
    } finally {
      await this.copy.checkOut(this.commit.hash);
    }
  }

  async isTouched(path: string | undefined, line: number | undefined): Promise<boolean> {
    const { files } = this.commit;
    const change = files.find((file) => file.path === path);
    if (!change || line === undefined) return false;
    const deleted = new Set(files.filter(({ status }) => status === 'deleted').map(({ oldBlob }) => oldBlob));
    const origin = originOf(change, deleted, await this.patches());
    return !origin || includesLine(origin.touched, line);
  }

  /** A tool's words, with no mention of the copy. */
  plain(text: string): string {
    return text.replaceAll(this.copy.folder + sep, '').replaceAll(this.copy.folder, '.');
  }

  /** A fault in another module's code is laid at go.mod, which chose that code. */
  async toMessage({ file, line, column, message }: CompileError, top: string, target: Target): Promise<ToolMessage> {
    const path = this.pathOf(file);
    const common = { message: this.plain(message), target: spellTarget(target, this.host) };
    if (path === undefined) return { ...common, path: `${top}go.mod`, message: `${file}: ${message}` };
    if (line === undefined) return { ...common, path: path || '.' };
    const excerpt = (await this.touched.tree.read(path))?.toString().split('\n', line)[line - 1];
    return { ...common, path, line, column, excerpt: excerpt?.trimEnd().slice(0, EXCERPT_LENGTH) };
  }
}
