// A push over HTTP spends three round trips on connecting and listing refs before it sends anything. `git push` cannot
// be held at that point, so gcr talks to the helper that it would start, in the protocol of gitremote-helpers(7).
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { inBackground } from '../model/lazy.ts';
import type { ProcessResult } from '../system/process.ts';
import { NO_PROMPTS } from './credentials.ts';
import type { Repository } from './repository.ts';
import { type PushSpec, reportProgress, type Transfer, transferOptions } from './transfer.ts';

export interface EarlyPush {
  /** What `git push --porcelain` would give. Undefined when the opening failed, and nothing was sent. */
  send(spec: PushSpec, onProgress: Transfer['onProgress']): Promise<ProcessResult | undefined>;
  /** Hangs up. Nothing has been uploaded unless `send` was called. */
  close(): void;
}

/** Settings for work that `git push` itself does, around the helper. */
const PUSH_SETTINGS =
  /^(?:push\.(?:gpgsign|pushoption|negotiate)|protocol\.(?:.*\.)?allow|remote\..*\.(?:mirror|vcs))$/;

export function hasPrePushHook({ config, hooksDir }: Repository): boolean {
  const isConfigured = config.subsections('hook', 'event').some(([, event]) => event === 'pre-push');
  return isConfigured || existsSync(join(hooksDir, 'pre-push'));
}

/** Whether `git push` would do nothing but drive the HTTP helper. */
export function canPushEarly(repository: Repository, remote: string, url: string): boolean {
  const { config, git } = repository;
  const pushUrls = config.all(`remote.${remote}.pushurl`);
  return (
    /^https?:\/\//.test(url) &&
    (pushUrls.length || config.all(`remote.${remote}.url`).length) <= 1 &&
    !git.runtime.env.GIT_ALLOW_PROTOCOL &&
    !config.entries.some(([key]) => PUSH_SETTINGS.test(key)) &&
    !hasPrePushHook(repository)
  );
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

function unquoted(text: string): string {
  if (!text.startsWith('"')) return text;
  const plain = (_: string, code: string): string =>
    code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : ({ n: '\n', t: '\t' }[code] ?? code);
  return Buffer.from(
    Buffer.from(text.slice(1, -1))
      .toString('latin1')
      .replace(/\\([0-7]{3}|.)/g, plain),
    'latin1',
  ).toString();
}

/** Puts the helper's answer, which follows the list of refs and a blank line, as `git push --porcelain` does. */
function asPorcelain(result: ProcessResult, ref: string): ProcessResult | undefined {
  const output = result.stdout.toString();
  const listEnd = output.search(/(?:^|\n)\n/);
  // After a stall, another try would only double the wait.
  if (listEnd < 0) return /too slow|timed out/.test(result.stderr) ? result : undefined;
  // Every ref that the server listed gets a line, not only the one that was pushed.
  const reports = [...output.slice(listEnd).matchAll(/^(ok|error) (\S+) ?(.*)$/gm)];
  const [, verdict, , reason = ''] = reports.find(([, , name]) => name === ref) ?? [];
  const isRefusal = verdict === 'error' && reason !== 'expecting report';
  const stdout = Buffer.from(isRefusal ? `!\t${ref}\t[remote rejected] (${unquoted(reason)})\n` : '');
  return { status: verdict === 'ok' ? 0 : result.status || 1, stdout, stderr: result.stderr };
}

/** Connects and lists the refs. It asks no helper and no person for credentials: if it needs them, it fails. */
export function openEarlyPush(repository: Repository, transfer: Transfer, url: string): EarlyPush {
  const { git, stop } = repository.git.stoppable();
  const input = new PassThrough();
  let report: Transfer['onProgress'];
  const onStderr = (text: string): void => reportProgress(text, report);
  const env = { ...transferOptions(repository, transfer).env, ...NO_PROMPTS };
  const args = ['-c', 'credential.helper=', 'remote-http', transfer.remote, url];
  const running = inBackground(git.tryWrite(args, { env, input, onStderr }));
  input.write('list for-push\n');
  return {
    async send({ commit, ref, options }, onProgress) {
      report = onProgress;
      const settings = [`progress ${Boolean(onProgress)}`, ...options.map((option) => `push-option ${quoted(option)}`)];
      input.end([...settings.map((setting) => `option ${setting}`), `push ${commit}:${ref}`, '', '', ''].join('\n'));
      return asPorcelain(await running, ref);
    },
    close: stop,
  };
}
