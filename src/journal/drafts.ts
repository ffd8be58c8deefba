import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { RepositoryPaths } from '../git/repository.ts';
import { LIMITS } from '../model/limits.ts';
import { readBytes, readText, writeAtomically } from '../system/files.ts';
import { statePath } from './store.ts';

/**
 * Text that was typed but is in no commit yet. The editor works on this very file, so the text outlives a gcr that is
 * killed; and it has git's name for such a file, so that editors highlight it. The folder's name holds the format.
 */
export class SavedMessage {
  readonly path: string;

  /** `about` says what the text is for: a branch, a Change-Id. `basis` is the text that it is to replace. */
  constructor(
    paths: RepositoryPaths,
    about: string,
    private readonly basis?: string,
  ) {
    this.path = statePath(paths, 'drafts-1', encodeURIComponent(about).slice(-200), 'COMMIT_EDITMSG');
  }

  read(): string | undefined {
    // There may be a long diff below the message.
    return readText(this.path, LIMITS.replyBytes) || undefined;
  }

  exists(): boolean {
    return existsSync(this.path);
  }

  /** What it was to replace has changed since, so starting from it would take that change back. */
  isStale(): boolean {
    const then = readBytes(`${this.path}.basis`)?.toString();
    return then !== undefined && then !== this.basis;
  }

  save(text: string): void {
    writeAtomically(this.path, text);
    if (this.basis !== undefined) writeAtomically(`${this.path}.basis`, this.basis);
  }

  discard(): void {
    rmSync(dirname(this.path), { recursive: true, force: true });
  }
}

/** The message of the next commit to be made on a branch. */
export function savedNewMessage(paths: RepositoryPaths, branch: string | undefined): SavedMessage {
  return new SavedMessage(paths, `new-${branch ?? 'HEAD'}`);
}
