// Finds the Go tests that a failure's text names. Only plain names and import paths get into a command.

const NAME = '(?:Test|Example|Fuzz)\\w{0,200}';
const PACKAGE = '\\w[\\w.~/-]{0,300}';

/** go test's own output, and LUCI's "net/http.TestServe" and "`TestServe` in `net/http`". */
const FAILED_TEST = new RegExp(`--- FAIL: (${NAME})`);
const FAILED_PACKAGE = new RegExp(`^FAIL[ \\t]+(${PACKAGE})(?:[ \\t]|$)`);
const QUALIFIED = new RegExp(`(?<![\\w.~/:-])(?<pkg>${PACKAGE})\\.(?<test>${NAME})`, 'g');
const IN_PACKAGE = new RegExp(`\\b(?<test>${NAME})\\S{0,200} in (?:package )?\`(?<pkg>${PACKAGE})\``, 'g');
const LONGEST_LINE = 1000;

export interface FailedTests {
  /** Undefined when the text does not say. */
  importPath: string | undefined;
  /** Empty when the package failed as a whole, as when it does not build. */
  names: string[];
}

function inGoTestOutput(lines: string[]): FailedTests[] {
  const found: FailedTests[] = [];
  let names: string[] = [];
  for (const line of lines) {
    names.push(...(FAILED_TEST.exec(line)?.slice(1) ?? []));
    const importPath = FAILED_PACKAGE.exec(line.trim())?.[1];
    if (!importPath) continue;
    found.push({ importPath, names });
    names = [];
  }
  return names.length > 0 ? [...found, { importPath: undefined, names }] : found;
}

function inProse(lines: string[]): FailedTests[] {
  return lines
    .flatMap((line) => [...line.matchAll(QUALIFIED), ...line.matchAll(IN_PACKAGE)])
    .map(({ groups: { pkg = '', test = '' } = {} }) => ({ importPath: pkg.replace(/_test$/, ''), names: [test] }));
}

/** One entry for each package. */
export function failedGoTests(text: string): FailedTests[] {
  const lines = text.split('\n').map((line) => line.slice(0, LONGEST_LINE));
  const output = inGoTestOutput(lines);
  // A stack trace in go test's output names tests that did not fail.
  const found = output.length > 0 ? output : inProse(lines);
  return [...new Set(found.map(({ importPath }) => importPath))].map((importPath) => ({
    importPath,
    names: [...new Set(found.filter((entry) => entry.importPath === importPath).flatMap(({ names }) => names))],
  }));
}
