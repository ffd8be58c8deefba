import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { LIMITS } from '../model/limits.ts';
import { readText } from '../system/files.ts';
import { type KeyValue, parseCodereviewCfg, parseGitreview } from './key-values.ts';

export interface Setting extends KeyValue {
  /** False for a file in the repository, which anyone may have written. */
  fromUser: boolean;
}

/** codereview.cfg, overridden by git config `gcr.*`. Keys are spelled as in codereview.cfg. */
export class Settings {
  private readonly byKey: Map<string, Setting>;

  constructor(
    settings: Setting[],
    readonly gitreview: Map<string, string> = new Map(),
  ) {
    this.byKey = new Map(settings.map((setting) => [setting.key, setting]));
  }

  get(key: string): Setting | undefined {
    return this.byKey.get(key);
  }

  value(key: string): string | undefined {
    return this.get(key)?.value || undefined;
  }

  /** A setting with a fixed set of values, in any letter case. */
  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const setting = this.get(key);
    if (!setting) return undefined;
    const chosen = choices.find((choice) => choice === setting.value.toLowerCase());
    if (chosen) return chosen;
    throw new GcrError(`${setting.source}: '${setting.value}' is not a value for ${key}`, {
      next: `Use one of: ${choices.join(', ')}.`,
    });
  }

  all(): Setting[] {
    return [...this.byKey.values()];
  }

  /** The GitHub repository that tracks the issues, as owner/name. */
  get issueRepo(): string | undefined {
    const setting = this.get('issuerepo');
    if (!setting?.value) return undefined;
    if (/^\w[\w.-]*\/(?!\.+$)[\w.-]+$/.test(setting.value)) return setting.value;
    throw new GcrError(`${setting.source}: '${setting.value}' is not a GitHub repository`, {
      next: "Write it as owner/name, for example 'issuerepo: golang/go'.",
    });
  }
}

function userSettings(config: GitConfig): Setting[] {
  return config.entries
    .filter(([key]) => key.startsWith('gcr.'))
    .map(([name, value]) => {
      // git allows no slash in a variable's name, so gcr.rule.message.prefix stands for rule.message/prefix.
      const typedKey = name.slice('gcr.'.length).replace(/^(rule\.[^./]+)\./i, '$1/');
      return {
        key: typedKey.toLowerCase(),
        typedKey,
        value: value.trim(),
        source: `git config ${name}`,
        fromUser: true,
      };
    });
}

/** Outside a repository there is no `root`, and only git config counts. */
export function loadSettings(root: string | undefined, config: GitConfig): Settings {
  const read = (name: string): string =>
    (root && readText(join(root, name), LIMITS.settingsBytes, { lenient: true })) ?? '';
  const projectSettings = parseCodereviewCfg(read('codereview.cfg')).map((entry) => ({ ...entry, fromUser: false }));
  return new Settings([...projectSettings, ...userSettings(config)], parseGitreview(read('.gitreview')));
}
