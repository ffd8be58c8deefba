// Remembers the changes on which gcr has saved replies. Only those have their drafts sent by `gcr mail`, so that it
// never publishes a half-written comment of someone who reviews in the browser alone.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import type { Project } from '../project/project.ts';

function markPath({ commonDir }: Project, change: number): string {
  return join(commonDir, 'gcr', 'replies-1', String(change));
}

export function hasReplies(project: Project, change: number): boolean {
  return existsSync(markPath(project, change));
}

export function markReplies(project: Project, change: number, waiting: boolean): void {
  if (project.context.dryRun) return;
  if (waiting) writeAtomically(markPath(project, change), '');
  else rmSync(markPath(project, change), { force: true });
}
