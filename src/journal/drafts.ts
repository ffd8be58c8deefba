import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { RepositoryPaths } from '../git/repository.ts';
import { LIMITS } from '../model/limits.ts';
import { readText, writeAtomically } from '../system/files.ts';
import { statePath } from './store.ts';

/**
 * Text that was typed but is in no commit yet. The editor works on this very file, so the text outlives a gcr that is
 * killed; and it has git's name for such a file, so that editors highlight it. The folder's name holds the format.
 */
export class SavedMessage {
  readonly path: string;

  /** `about` says what the text is for: a branch, a Change-Id. */
  constructor(paths: RepositoryPaths, about: string) {
    this.path = statePath(paths, 'drafts-1', encodeURIComponent(about).slice(-200), 'COMMIT_EDITMSG');
  }

  read(): string | undefined {
    // There may be a long diff below the message.
    return readText(this.path, LIMITS.replyBytes) || undefined;
  }

  exists(): boolean {
    return existsSync(this.path);
  }

  save(text: string): void {
    writeAtomically(this.path, text);
  }

  discard(): void {
    rmSync(dirname(this.path), { recursive: true, force: true });
  }
}

/** The message of the next commit to be made on a branch. */
export function savedNewMessage(paths: RepositoryPaths, branch: string | undefined): SavedMessage {
  return new SavedMessage(paths, `new-${branch ?? 'HEAD'}`);
}
