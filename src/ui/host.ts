import type { Runtime } from '../system/runtime.ts';

/** The process, as main.ts hands it over. Streams are functions because Node builds each on first use. */
export interface Host
  extends Pick<Runtime, 'env' | 'platform' | 'pid' | 'parentPid' | 'isRunning' | 'self' | 'assetDir' | 'signal'> {
  args: string[];
  cwd(): string;
  stdin(): NodeJS.ReadStream;
  stdout(): NodeJS.WriteStream;
  stderr(): NodeJS.WriteStream;
}
