import { GcrError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import type { RemoteUrl } from '../model/remote-url.ts';
import { CHECK_NETWORK, NetworkError } from '../net/network-error.ts';
import { type ProcessResult, ProcessTimeout, runProcess } from '../system/process.ts';
import type { Runtime } from '../system/runtime.ts';
import { Deadline } from './deadline.ts';
import { SignInError } from './errors.ts';
import type { CallOptions } from './server.ts';

const SSH_FAILED = 255;

function optionsFor(variant: string, port: number | undefined): string[] {
  const withPort = (flag: string): string[] => (port ? [flag, String(port)] : []);
  if (variant === 'simple') return [];
  if (['plink', 'putty', 'tortoiseplink'].includes(variant)) return ['-batch', ...withPort('-P')];
  // The time-out ends an ssh that gcr cannot reach to stop, behind a wrapper script.
  return ['-o', 'BatchMode=yes', '-o', 'ConnectTimeout=60', ...withPort('-p')];
}

/** Runs commands on the server with the ssh that git would use. It never prompts. */
export class Ssh {
  constructor(
    private readonly runtime: Runtime,
    private readonly config: GitConfig,
    readonly url: RemoteUrl,
  ) {}

  private destination(): string {
    const { user, host } = this.url;
    const destination = `${user ? `${user}@` : ''}${host.replace(/^\[|\]$/g, '')}`;
    // ssh may put either into a ProxyCommand, which a shell runs.
    if (/^(?:[\p{L}\p{N}_][\p{L}\p{N}_.+@-]*@)?[\w:][\w.:-]*$/u.test(destination)) return destination;
    throw new GcrError(`'${destination}' is not a usable SSH user and host`, {
      next: "Run 'git remote -v', and correct the URL with 'git remote set-url'.",
    });
  }

  private commandLine(remoteCommand: string): [program: string, args: string[]] {
    const { env, platform } = this.runtime;
    // Git for Windows brings its own ssh, which only git's shell finds.
    const bundled = platform === 'win32' && !env.GIT_SSH ? 'ssh' : undefined;
    const script = env.GIT_SSH_COMMAND || this.config.get('core.sshcommand') || bundled;
    const program = script || env.GIT_SSH || 'ssh';
    const named = env.GIT_SSH_VARIANT ?? this.config.get('ssh.variant') ?? 'auto';
    const variant = named === 'auto' ? (/plink(?:\.exe)?(?:["'\s]|$)/i.test(program) ? 'plink' : 'ssh') : named;
    const args = [...optionsFor(variant, this.url.port), this.destination(), remoteCommand];
    if (!script) return [program, args];
    // On Windows only git knows where its shell is; an alias borrows it.
    if (platform === 'win32') return ['git', ['-c', `alias.gcr-ssh=!${script}`, 'gcr-ssh', ...args]];
    return ['sh', ['-c', `${script} "$@"`, 'ssh', ...args]];
  }

  /** Why ssh itself failed, as opposed to the command that it carried. */
  private failure(stderr: string): GcrError {
    const { host, port } = this.url;
    const why = stderr.trim().split('\n').slice(-3).join('\n').replaceAll('\r', '') || undefined;
    const byHand = `ssh ${port ? `-p ${port} ` : ''}${this.destination()}`;
    if (/Permission denied|Too many authentication failures/.test(stderr)) {
      return new SignInError(`${host} did not accept your SSH key`, true, {
        why,
        next: [
          this.url.user
            ? "Check the user name in the remote's URL, and add your public key under Settings on Gerrit."
            : "Put your Gerrit user name in the remote's URL or, with .gitreview, run 'gcr setup --username NAME'.",
          "If the key has a passphrase, run 'ssh-add' first.",
        ],
      });
    }
    const next = /Host key verification/.test(stderr) ? `Run '${byHand}' to check the host's key.` : CHECK_NETWORK;
    return new NetworkError(`cannot reach ${host} over SSH`, 'unreachable', false, { why, next });
  }

  /** `command` is read by the server, so every part of it that varies must be vetted or quoted by the caller. */
  async run(command: string, options?: CallOptions, input = ''): Promise<ProcessResult> {
    const [program, args] = this.commandLine(command);
    const { deadlineMs: timeoutMs } = new Deadline(options);
    if (this.runtime.verbosity > 1) this.runtime.trace(`ssh ${this.destination()} ${command}`);
    const how = { unattended: true, timeoutMs, input, env: { SSH_ASKPASS_REQUIRE: 'never' } };
    const result = await runProcess(this.runtime, program, args, how).catch((error) => {
      if (!(error instanceof ProcessTimeout)) throw error;
      const silence = `${this.url.host} gave no answer over SSH in ${Math.max(Math.round(timeoutMs / 1000), 1)} s`;
      throw new NetworkError(silence, 'timeout', true);
    });
    if (result.status === SSH_FAILED) throw this.failure(result.stderr);
    return result;
  }
}
