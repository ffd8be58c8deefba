import { type GoCommand, type GoPlace, parseJsonStream } from './command.ts';
import type { Vetting } from './vet.ts';

interface Reported {
  code: string;
  location: { file: string; line: number; column: number };
  message: string;
}

/** The project's own choice, with the checks on names, and without those for which gcr has a rule. */
const CHECKS = 'inherit,ST1003,ST1016,-ST1000,-ST1020,-ST1021,-ST1022,-SA9009,-SA3001,-SA2002';

export async function runStaticcheck(
  go: GoCommand,
  program: string,
  place: GoPlace,
  patterns: string[],
): Promise<Vetting> {
  const { status, stdout, stderr } = await go.run(['-f', 'json', '-checks', CHECKS, ...patterns], place, program);
  const reported = parseJsonStream<Reported>(stdout);
  const fault = reported.find(({ code }) => code === 'compile' || code === 'config')?.message;
  const silence = status !== 0 && reported.length === 0 ? stderr.trim() || `it exited ${status}` : undefined;
  return {
    diagnostics: reported
      .filter(({ code }) => /^[A-Z]+\d+$/.test(code))
      .map(({ code, location: { file, line, column }, message }) => ({
        file,
        line,
        column,
        message,
        code,
        fatal: false,
      })),
    obstacle: (fault ?? silence)?.split('\n', 1)[0],
  };
}
