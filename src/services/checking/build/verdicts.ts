import { statSync } from 'node:fs';
import { version } from '../../../../package.json';
import type { FactKind } from '../../../checks/rule.ts';
import { goSetting } from '../../../go/installation.ts';
import { INSTALL_GO } from '../../../go/toolchain.ts';
import type { Commit } from '../../../model/commit.ts';
import { Cache, digest } from '../../../system/cache.ts';
import type { Project } from '../../project/project.ts';
import type { Gap } from '../inspection.ts';

/** The facts that each step gives. */
export const STEPS = {
  compile: 'compileErrors',
  newerApi: 'newerApi',
  vet: 'vetOutput',
  tidy: 'untidyFiles',
  importers: 'compileErrors',
  staticcheck: 'staticcheckOutput',
  generate: 'staleGeneratedFiles',
  test: 'testFailures',
} as const satisfies Record<string, FactKind>;

export type StepName = keyof typeof STEPS;
export type Verdicts = Partial<Record<StepName, { facts: unknown[]; gaps: Omit<Gap, 'group'>[] }>>;

/** Shorter than git keeps the blobs that a fix refers to. */
const KEPT_MS = 7 * 24 * 3600_000;
const SETTINGS = 'GOFLAGS GOOS GOARCH GOROOT GOEXPERIMENT CGO_ENABLED CGO_CFLAGS CC'.split(' ');

export function failsToCompile({ compile, importers }: Verdicts): boolean {
  const errors = [...(compile?.facts ?? []), ...(importers?.facts ?? [])] as { doubtful?: boolean }[];
  return errors.some(({ doubtful }) => !doubtful);
}

/** What the Go tools said of a tree, so that a new message or a `mail` after a `check` builds nothing. */
export class VerdictCache {
  private readonly cache: Cache<Verdicts>;
  private readonly toolchain: string;

  constructor({ context, conventions }: Project, program: string) {
    this.cache = new Cache(context, 'builds');
    const settings = digest(SETTINGS.map((name) => goSetting(context, name)).join('\0'));
    this.toolchain = [version, conventions.profile, program, statSync(program).mtimeMs, settings].join(' ');
  }

  /** The edits stand for the parent's tree. */
  private keyOf({ tree, files }: Commit): string {
    return `${tree} ${digest(files.map(({ path, oldBlob }) => path + oldBlob).join())} ${this.toolchain}`;
  }

  get(commit: Commit): Verdicts {
    return this.cache.get(this.keyOf(commit), KEPT_MS)?.value ?? {};
  }

  /** What may go otherwise next time is left out: a step that could not finish, and the repository's code failing. */
  set(commit: Commit, verdicts: Verdicts): void {
    const lasting = Object.entries(verdicts).filter(([step, { facts, gaps }]) => {
      const ranCode = step === 'test' || step === 'generate';
      // A version manager changes the Go behind its shim, and not the shim.
      const isOpen = gaps.some(({ status, reason }) => status === 'unknown' || reason.endsWith(INSTALL_GO));
      return !isOpen && !(ranCode && facts.length + gaps.length > 0);
    });
    this.cache.set(this.keyOf(commit), Object.fromEntries(lasting));
  }
}
