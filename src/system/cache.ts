import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from './files.ts';
import type { Runtime } from './runtime.ts';

const FORMAT = 1;

export interface Cached<T> {
  value: T;
  ageMs: number;
}

/** FNV-1a: enough to name a file and to notice damage, without the cost of loading node:crypto. */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export function cacheFolder({ env, platform, home }: Pick<Runtime, 'env' | 'platform' | 'home'>): string {
  if (env.XDG_CACHE_HOME) return join(env.XDG_CACHE_HOME, 'gcr');
  if (platform === 'win32' && env.LOCALAPPDATA) return join(env.LOCALAPPDATA, 'gcr', 'cache');
  return join(home, platform === 'darwin' ? 'Library/Caches' : '.cache', 'gcr');
}

/** Answers that can be asked for again. Anything unreadable counts as absent. Keys are stored, so hold no secret. */
export class Cache<T> {
  constructor(
    private readonly runtime: Runtime,
    private readonly topic: string,
  ) {}

  private pathOf(key: string): string {
    return join(cacheFolder(this.runtime), this.topic, `${digest(key)}.json`);
  }

  get(key: string, maxAgeMs = Number.POSITIVE_INFINITY): Cached<T> | undefined {
    try {
      const entry = JSON.parse(readFileSync(this.pathOf(key), 'utf8'));
      const ageMs = Date.now() - entry.time;
      const whole = entry.version === FORMAT && entry.key === key && entry.digest === digest(entry.json);
      return whole && ageMs >= 0 && ageMs <= maxAgeMs ? { value: JSON.parse(entry.json), ageMs } : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, value: T): void {
    if (this.runtime.dryRun) return;
    const json = JSON.stringify(value);
    const entry = { version: FORMAT, key, time: Date.now(), digest: digest(json), json };
    try {
      writeAtomically(this.pathOf(key), JSON.stringify(entry), 0o600);
    } catch {
      // A read-only home costs speed, not the command.
    }
  }
}
