import { fstatSync, writeSync } from 'node:fs';
import { errorCode, GcrError } from '../model/errors.ts';
import { lazy } from '../model/lazy.ts';
import { indexBeyond } from '../model/width.ts';
import { fileTooLarge } from '../system/files.ts';
import type { Host } from './host.ts';
import { safeJson, safeText, withoutPasswords } from './safe-text.ts';
import { applyStyles } from './style.ts';

const ERASE_LINE = '\r\x1b[K';

function isTerminal(descriptor: number, stream: () => { isTTY?: boolean }): boolean {
  try {
    // Building a stream costs milliseconds, so pipes and files are ruled out first.
    return fstatSync(descriptor).isCharacterDevice() && stream().isTTY === true;
  } catch {
    return false;
  }
}

class Channel {
  readonly isTerminal: () => boolean;
  failure: Error | undefined;

  constructor(
    private readonly descriptor: number,
    readonly stream: () => NodeJS.WriteStream,
  ) {
    this.isTerminal = lazy(() => isTerminal(descriptor, stream));
  }

  write(text: string): void {
    if (this.isTerminal()) {
      this.stream().write(text);
      return;
    }
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length && !this.failure; ) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        if (errorCode(error) === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
        else this.failure = error as Error;
      }
    }
  }
}

/** Owns the three streams. Everything that gcr prints passes through here and is made safe. */
export class Terminal {
  private readonly results: Channel;
  private readonly commentary: Channel;
  private statusShown = false;

  constructor(readonly host: Host) {
    this.results = new Channel(1, host.stdout);
    this.commentary = new Channel(2, host.stderr);
  }

  get interactive(): boolean {
    return this.commentary.isTerminal() && isTerminal(0, this.host.stdin);
  }

  get animated(): boolean {
    return this.commentary.isTerminal() && this.host.env.TERM !== 'dumb';
  }

  /** Where to fold prose. Output that is not read on a terminal is not folded, so that it can be searched. */
  get width(): number {
    const channel = [this.results, this.commentary].find((candidate) => candidate.isTerminal());
    return channel ? Math.min(channel.stream().columns || 80, 100) - 1 : Number.POSITIVE_INFINITY;
  }

  private send(channel: Channel, text: string): void {
    const { NO_COLOR, TERM } = this.host.env;
    this.status('');
    channel.write(applyStyles(safeText(text), channel.isTerminal() && !NO_COLOR && TERM !== 'dumb'));
  }

  /** A result, on stdout, with a line end added. */
  print(text: string): void {
    this.send(this.results, `${text}\n`);
  }

  printJson(value: unknown): void {
    this.results.write(`${safeJson(value)}\n`);
  }

  /** Commentary, on stderr, with a line end added. */
  comment(text: string): void {
    this.send(this.commentary, `${withoutPasswords(text)}\n`);
  }

  /** Shows one line that the next output replaces. Empty text clears it. */
  status(text: string): void {
    if (!text && !this.statusShown) return;
    this.statusShown = text !== '';
    const line = safeText(withoutPasswords(text)).replaceAll('\n', ' ');
    // The cursor goes back, so that a question from git or ssh is written over the line.
    this.commentary.write(`${ERASE_LINE}${line.slice(0, indexBeyond(line, this.width))}${line && '\r'}`);
  }

  /** A reader that has left, as `head` does, is no failure; a full disk is. */
  assertResultsWritten(): void {
    const { failure } = this.results;
    if (!failure || ['EPIPE', 'EBADF', 'EOF', 'ECONNRESET'].includes(errorCode(failure) ?? '')) return;
    throw new GcrError('cannot write to standard output', { why: failure.message });
  }

  async readInput(maxBytes: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    const input = this.host.stdin();
    this.host.signal.addEventListener('abort', () => input.destroy());
    for await (const chunk of input) {
      size += chunk.length;
      if (size > maxBytes) throw fileTooLarge('standard input', maxBytes);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}
