import { mkdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, GcrError, interruption } from '../model/errors.ts';
import type { Runtime } from '../system/runtime.ts';

const PATIENCE_MS = 3000;
const POLL_MS = 25;
/** A lock is empty only for the instant between its creation and its first write. */
const UNWRITTEN_MS = 1000;

function tryCreate(path: string, content: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST' || errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

function isStale(runtime: Runtime, path: string): boolean {
  try {
    const pid = Number(/^[1-9]\d{0,8}\n/.exec(readFileSync(path, 'utf8'))?.[0]);
    return pid ? pid === runtime.pid || !runtime.isRunning(pid) : Date.now() - statSync(path).mtimeMs > UNWRITTEN_MS;
  } catch {
    return false;
  }
}

/** Of several processes that find a stale lock, only one may remove it, or it could remove the winner's new one. */
function breakIfStale(runtime: Runtime, path: string): void {
  if (!isStale(runtime, path)) return;
  const guard = `${path}.breaking`;
  if (tryCreate(guard, `${runtime.pid}\n`)) {
    if (isStale(runtime, path)) rmSync(path, { force: true });
    rmSync(guard, { force: true });
  } else if (isStale(runtime, guard)) rmSync(guard, { force: true });
}

/** A command that stored nothing leaves no folder behind either. */
function release(path: string): void {
  rmSync(path, { force: true });
  try {
    rmdirSync(dirname(path));
  } catch {
    // It holds something.
  }
}

/** Takes a lock file that holds our process id, and returns the way to release it. A dead holder's lock is taken over. */
export async function acquireLock(runtime: Runtime, path: string): Promise<() => void> {
  const giveUpAt = Date.now() + PATIENCE_MS;
  while (!tryCreate(path, `${runtime.pid}\n`)) {
    if (runtime.signal.aborted) throw interruption();
    if (Date.now() > giveUpAt) {
      throw new GcrError('another gcr is at work in this clone', {
        why: 'It may be waiting for an editor or an answer.',
        next: `Let it finish, then run the command again. If none is running, delete ${path}.`,
      });
    }
    breakIfStale(runtime, path);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  return () => release(path);
}
