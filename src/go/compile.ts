import { resolve } from 'node:path';
import { type GoCommand, type GoPlace, NOT_THE_CODE, parseJsonStream } from './command.ts';

export interface CompileError {
  /** Absolute. A folder, when go names no file. */
  file: string;
  line?: number;
  column?: number;
  message: string;
  /** The machine or the network is to blame. */
  isObstacle?: boolean;
}

export interface Compilation {
  errors: CompileError[];
  /** The files that were compiled without fault. */
  compiled: Set<string>;
  /** The files whose errors may be hidden behind another. */
  obscured: Set<string>;
  /** Why something could not be compiled, when the code is not to blame. */
  obstacle: string | undefined;
}

interface ListError {
  ImportStack?: string[];
  Pos?: string;
  Err: string;
}

interface ListedPackage {
  Dir?: string;
  GoFiles?: string[];
  CgoFiles?: string[];
  SFiles?: string[];
  Error?: ListError;
  DepsErrors?: ListError[];
}

const POSITION = /^(\S.*?\.\w+):(\d+)(?::(\d+))?: (.*)/s;
const NOTHING_TO_BUILD =
  /build constraints exclude all|no (?:non-test )?Go files in|directory not found|no such file or directory|does not contain package/;
const HIDES_OTHERS = /syntax error|too many errors|^expected |not terminated/;

/** The compilers quote the code, which may hold any words. All that a machine can lack there is a system's header. */
function isObstacle({ line, message }: CompileError, isFromCompiler: boolean): boolean {
  if (!isFromCompiler || !line) return NOT_THE_CODE.test(message);
  return (
    /^(?:fatal error: .*(?:No such file|not found)|could not import)/.test(message) && !/#\s*include\s*"/.test(message)
  );
}

function parseErrors(text: string, folder: string, fallback: string): CompileError[] {
  const entries = text.split(/\r?\n(?!\s)/).filter((entry) => !/^(?:$|#|go: downloading)/.test(entry));
  const placed = entries.flatMap((entry): CompileError | [] => {
    const [, file, line, column = 1, message = ''] = POSITION.exec(entry) ?? [];
    return file
      ? { file: resolve(folder, file), line: Number(line), column: Number(column), message: message.trim() }
      : [];
  });
  const errors =
    placed.length > 0 ? placed : [{ file: fallback, message: entries.join('\n').replace(/^go: /, '').trim() }];
  return errors.map((error) => ({ ...error, isObstacle: isObstacle(error, text.startsWith('# ')) }));
}

function errorsOf({ Dir, Error: own, DepsErrors = [] }: ListedPackage, folder: string): CompileError[] {
  // A folder with nothing to build is no fault, until something imports it.
  const all = own && (own.Pos || !NOTHING_TO_BUILD.test(own.Err)) ? [own, ...DepsErrors] : DepsErrors;
  return all.flatMap(({ Pos, Err, ImportStack = [] }) => {
    const text = /import cycle/.test(Err) ? `${Err}: ${ImportStack.join(' -> ')}` : Err;
    return parseErrors(Pos ? `${Pos}: ${text}` : text, folder, Dir ?? folder);
  });
}

/** Compiles packages and their tests, and links and runs nothing. One that fails does not stop the others. */
export async function compile(
  go: GoCommand,
  place: GoPlace,
  patterns: string[],
  overlay?: string,
): Promise<Compilation> {
  const { folder } = place;
  const flags = ['-e', '-test', '-export', '-json=Dir,GoFiles,CgoFiles,SFiles,Error,DepsErrors'];
  if (overlay) flags.push(`-overlay=${overlay}`);
  const { status, stdout, stderr } = await go.run(['list', ...flags, ...patterns], place);
  const [compiled, obscured] = [new Set<string>(), new Set<string>()];
  const errors: CompileError[] = [];
  for (const listed of parseJsonStream<ListedPackage>(stdout)) {
    const { Dir = folder, GoFiles = [], CgoFiles = [], SFiles = [], DepsErrors } = listed;
    const found = errorsOf(listed, folder);
    errors.push(...found);
    const isObscured = DepsErrors || found.some(({ message }) => HIDES_OTHERS.test(message));
    for (const file of [...GoFiles, ...CgoFiles, ...SFiles].map((name) => resolve(Dir, name))) {
      if (isObscured) obscured.add(file);
      else if (!listed.Error) compiled.add(file);
    }
  }
  if (status !== 0 && errors.length === 0) errors.push(...parseErrors(stderr, folder, resolve(folder, 'go.mod')));
  const keyOf = ({ file, line, column, message }: CompileError): string =>
    line ? `${file}:${line}:${column}:${message}` : message;
  const distinct = [...new Map(errors.toReversed().map((error) => [keyOf(error), error])).values()].reverse();
  return {
    errors: distinct.filter(({ message, isObstacle }) => !isObstacle && message !== 'too many errors'),
    compiled,
    obscured,
    obstacle: distinct.find(({ isObstacle }) => isObstacle)?.message.split('\n', 1)[0],
  };
}
