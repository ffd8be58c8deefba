import { delimiter, dirname } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { type ProcessResult, ProcessTimeout, runProcess } from '../system/process.ts';
import type { Environment, Runtime } from '../system/runtime.ts';
import { goSetting, parseGoVersion } from './installation.ts';
import { minorOf } from './module.ts';
import type { InstalledGo, Target } from './targets.ts';

export interface GoCommandOptions {
  offline: boolean;
  /** As Date.now() gives it. Past it, every run throws ProcessTimeout. */
  deadline?: number;
  envFor?(place: GoPlace): Environment;
}

/** Where and for what the go command runs. */
export interface GoPlace {
  /** The top of a module. */
  folder: string;
  /** The host, when absent. */
  target?: Target;
}

/** The go command, set up so that it changes no go.mod by itself and fetches no other toolchain. */
export class GoCommand {
  constructor(
    private readonly runtime: Runtime,
    readonly program: string,
    private readonly options: GoCommandOptions,
  ) {}

  with(envFor: GoCommandOptions['envFor']): GoCommand {
    return new GoCommand(this.runtime, this.program, { ...this.options, envFor });
  }

  get msLeft(): number | undefined {
    return this.options.deadline && this.options.deadline - Date.now();
  }

  private environment({ folder, target }: GoPlace): Environment {
    const { runtime, options } = this;
    // With -trimpath, the cache would replay findings under another folder's name.
    const flags = (goSetting(runtime, 'GOFLAGS') ?? '')
      .split(/\s+/)
      .filter((flag) => !/^--?(?:mod=mod|trimpath)/.test(flag));
    const tags = target?.tags.length ? [`-tags=${target.tags.join(',')}`] : [];
    const pathName = runtime.env.Path === undefined ? 'PATH' : 'Path';
    return {
      PWD: folder,
      [pathName]: [dirname(this.program), runtime.env[pathName] ?? ''].join(delimiter),
      GOTOOLCHAIN: 'local',
      GOFLAGS: [...flags, '-buildvcs=false', ...tags].join(' ').trim(),
      ...(target && { GOOS: target.os, GOARCH: target.arch, CGO_ENABLED: target.cgo ? '1' : '0' }),
      ...(options.offline && { GOPROXY: 'off', GONOPROXY: 'none' }),
      ...options.envFor?.({ folder, target }),
    };
  }

  /** `program` is for a tool that calls go itself. */
  async run(args: string[], place: GoPlace, program = this.program): Promise<ProcessResult> {
    const timeoutMs = this.msLeft;
    if (timeoutMs !== undefined && timeoutMs <= 0) throw new ProcessTimeout('the time is up');
    const env = this.environment(place);
    return runProcess(this.runtime, program, args, { cwd: place.folder, env, timeoutMs, unattended: true });
  }

  /** `folder` should lie outside any module, which could ask for a newer Go. */
  async readHost(folder: string): Promise<InstalledGo> {
    const { stdout, stderr } = await this.run(['env', 'GOOS', 'GOARCH', 'CGO_ENABLED', 'GOVERSION', 'GOROOT'], {
      folder,
    });
    const [os, arch, cgo, name = '', root = ''] = stdout.toString().split(/\r?\n/);
    const version = parseGoVersion(name)?.version;
    if (!os || !arch || !version)
      throw new GcrError(`${this.program} does not run`, { why: stderr.trim() || undefined });
    return { os, arch, cgo: cgo === '1', tags: [], version, release: minorOf(version), root };
  }
}

/** The values of a stream such as `go list -json` prints, each of which ends with a brace at the end of a line. */
export function parseJsonStream<T>(output: Buffer): T[] {
  const values = output.toString().match(/^\{(?:.*\}\r?$|[\s\S]*?^\})/gm) ?? [];
  return values.flatMap((value) => {
    try {
      return [JSON.parse(value)];
    } catch {
      return [];
    }
  });
}

/** What the go command says when the machine or the network is at fault, not the code. */
export const NOT_THE_CODE = new RegExp(
  [
    'module lookup disabled|GOPROXY|dial tcp|proxyconnect|(?:reading|Get) "?https?://|verifying (?:module|go\\.mod)',
    'requires go >=|unsupported GOOS|requires external|C compiler|pkg-config|fatal error: .*No such file',
    'no space left|permission denied|signal: killed|build cache|replacement directory|no such tool',
  ].join('|'),
);
