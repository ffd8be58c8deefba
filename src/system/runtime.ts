export type Environment = Record<string, string | undefined>;

/** What the lower layers may know of this run. */
export interface Runtime {
  cwd: string;
  env: Environment;
  platform: NodeJS.Platform;
  home: string;
  pid: number;
  parentPid: number;
  isRunning(pid: number): boolean;
  /** The Node executable and gcr's own script. */
  self: { node: string; script: string };
  /** The folder of the bundle, which holds the wasm files. */
  assetDir: string;
  /** Aborts on Ctrl-C. */
  signal: AbortSignal;
  /** -n: change nothing. */
  dryRun: boolean;
  /** How often -v was given. */
  verbosity: number;
  /** Shows a step that changes something, under -n and -v. Never give it a secret. */
  trace(step: string): void;
}
