import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findingsIn, firedOn, mended, SOURCE_RULES } from '../support/code-rules.ts';

const body = (text) => `package p\n\n${text}\n`;
const header = (text) => `${text}\n\npackage p\n`;
const cgo = (text, preamble = '') => `package p\n\n${preamble}import "C"\n\n${text}\n`;
const EXPORTED = '//export f\nfunc f() {}';

describe.each(SOURCE_RULES)('$id', ({ id, bad, good, levels }) => {
  const fired = [levels.go === 'note' ? `${id} (note)` : id];
  test('its bad example breaks this rule and no other', () => expect(firedOn(bad)).toEqual(fired));
  test('its good example breaks none', () => expect(firedOn(good)).toEqual([]));
  test('CRLF line ends change nothing', () => {
    expect(firedOn(bad.replaceAll('\n', '\r\n'))).toEqual(fired);
    expect(firedOn(good.replaceAll('\n', '\r\n'))).toEqual([]);
  });
});

const MISTAKES = {
  'go/directive-syntax': [
    ...['//go: noinline', '//GO:noinline', '//go:NoInline', '///go:noinline', '//go:noinlne', '/*go:noinline*/'].map(
      (line) => body(`${line}\nfunc f() {}`),
    ),
    body('// f is hot.\n// go:nosplit\nfunc f() {}'),
    body('//go:noinline\tfor the profile\nfunc f() {}'),
    body('// go:embed a.txt\nvar s string'),
    body('//go:embed\ta.txt\nvar s string'),
    body('//go:emebd a.txt\nvar s string'),
    body('// go:generate stringer -type=Kind'),
    body('// go:generate go run gen.go -in . -out x.go'),
    body('// go:linkname now time.now\nfunc now() int64'),
    body('//go:linkname\nfunc now() int64'),
  ],
  'go/directive-place': [
    body('func f() {\n\t//go:generate echo\n}'),
    body('func f() {} //go:noinline'),
    body('//go:nosplit'),
    body('//go:embed a.txt\nfunc f() {}'),
    body('//go:embed a.txt\nvar (\n\ts string\n)'),
    body('//go:debug panicnil=1'),
  ],
  'go/line-directive': [
    body('// line a.y:10\nvar x int'),
    body('//line a.y 10\nvar x int'),
    body('//line a.y\nvar x int'),
  ],
  'go/extern': [
    body('//extern open\n\nfunc open() int'),
    body('// extern open\nfunc open() int'),
    body('//extern open\n// open opens.\nfunc open() int'),
    body('//extern open\nfunc open() int { return 0 }'),
  ],
  'go/cgo-export': [
    ...['// export f', '//export\tf', '//export', '//go:export f', '//export g'].map((line) =>
      cgo(`${line}\nfunc f() {}`),
    ),
    cgo('//export v\nvar v int'),
    cgo('func f() {} //export f'),
    body(EXPORTED),
  ],
  'go/cgo-preamble': [
    cgo('', '/*\n#include <stdio.h>\n*/\n\n'),
    cgo('', '// #cgo LDFLAGS: -lm\n\n// #include <math.h>\n'),
    cgo('', '// int add(int a, int b);\n\n'),
    body('// #cgo LDFLAGS: -lm\nimport (\n\t"C"\n\t"fmt"\n)'),
  ],
  'go/cgo-definition': [
    cgo(EXPORTED, '/*\n#include <stdio.h>\nvoid\nsay(char *s)\n{\n\tputs("}");\n}\n*/\n'),
    cgo(EXPORTED, '// int counter = 0;\n'),
    cgo(EXPORTED, '// const char *names[] = {"a"};\n'),
  ],
  'go/build-ignored': [
    ...['//go: build linux', '//go:biuld linux', '/*go:build linux*/', '//go:+build linux'].map(header),
    ...['// build linux', '// + build linux', '//go:build linux,amd64', '//go:build linux // only'].map(header),
    header('//go:build linux\n//go:build amd64'),
    header('//go:build linux\n// +build darwin'),
    header('// +build linux && amd64'),
    header('/*\n//go:build linux\n*/'),
    header('/* x */\n\n// +build linux'),
    '// +build linux\npackage p\n',
    body('//go:build linux'),
    body('// +build linux'),
  ],
  'go/build-impossible': ['amd64 && arm64', 'x && !x', 'windows && unix', 'android && !linux', 'go1.21 && !go1.18'].map(
    (expression) => header(`//go:build ${expression}`),
  ),
  'go/build-tag': [
    ...['widnows', '!Linux', 'macos', 'amd46', 'x86_64', 'go121', 'ingore'].map((tag) => header(`//go:build ${tag}`)),
    cgo('', '// #cgo linx LDFLAGS: -lm\n'),
  ],
  'go/plus-build': [header('// +build linux,amd64 darwin')],
  'go/ioutil': [body('import oldioutil "io/ioutil"\n\nvar w = oldioutil.Discard')],
  'go/any': [body('func f(a, b interface{}) interface{} { return a }')],
  'go/import-visibility': ['internal/cpu', 'example.com/m/q/internal/x', 'example.com/m/vendor/a.org/b'].map((path) =>
    body(`import _ "${path}"`),
  ),
};

describe.each(Object.entries(MISTAKES))('%s', (id, samples) => {
  test.each(samples)('is the one finding in %j', (text) => expect(firedOn(text)).toEqual([id]));
});

test.each([
  body('//go:noinline // keeps the frame\n\n// f is slow.\nfunc f() {}'),
  body('//go:inline\n//go:align 8\nfunc f() {}'),
  body('// f must not be marked with\n// go:nosplit\nfunc f() {}'),
  body('// f is slow.\n// go:noinline is needed for the test.\nfunc f() {}'),
  body('// go:generate directives are run in order'),
  body('// f is used so:\n//\n//\tgo:generate tool x\nfunc f() {}'),
  body('// //go:noinline\nfunc f() {}'),
  body('var s = `\n// go:generate x\ninterface{}`'),
  body('var (\n\t//go:embed a.txt\n\n\ts string\n)'),
  body('func f() {\n\t// line 10:30 is the last\n\t// line numbers\n\t// export data\n\t// extern symbols\n}'),
  body('//line :12\nvar x int /*line a.go:3:4*/'),
  body('//extern open\nfunc open() struct{ fd int }'),
  body('type t interface{ m() }'),
  body('type any = interface{}'),
  body('import _ "example.com/m/internal/x"\nimport _ "example.com/m/p/internal"\nimport _ "a.org/vendor"'),
  '//go:build ignore\n\npackage main\n\nimport _ "internal/cpu"\n',
  '//go:build !go1.18\n\npackage p\n\nvar v interface{}\n',
  '//go:build linux\npackage p\n',
  header('// build tags are listed below'),
  ...['linux && android', 'ios && darwin && unix', 'unit', 'wasip2', 'integration && !race', 'amd64.v3'].map((tags) =>
    header(`//go:build ${tags}`),
  ),
  cgo('// f adds.\n//\n//export f\n//go:nosplit\nfunc f() {}'),
  cgo('', '// #cgo flags are explained in the manual.\n\n// #cgo LDFLAGS: -lm\n'),
  body('// #include <a.h>\nimport (\n\t"C"\n)'),
  body('import (\n\t//#include <a.h>\n\t//typedef int n;\n\t"C"\n\t"fmt"\n)'),
  cgo('', '// int f(void) { return 1; }\n'),
  cgo(
    EXPORTED,
    '// extern int n;\n// int g(void);\n// struct s { int a; };\n// typedef struct { int a; } t;\n// enum { A = 1 };\n',
  ),
  cgo(EXPORTED, '// int g(void) __attribute__((weak));\n// int g(void) { return 1; }\n'),
])('nothing is wrong with %j', (text) => expect(firedOn(text)).toEqual([]));

test('a constraint is judged together with the name of its file', () => {
  const text = header('//go:build windows');
  expect(firedOn(text, { path: 'p/a_linux_test.go' })).toEqual(['go/build-impossible']);
  expect(firedOn(text, { path: 'p/a_amd64.go' })).toEqual([]);
  expect(firedOn(text, { path: 'p/linux.go' })).toEqual([]);
});

test.each([
  ['go/any', '1.17', '1.18'],
  ['go/ioutil', '1.15', '1.16.0'],
  ['go/plus-build', '1.16', '1.21rc1'],
])('%s waits until go.mod allows the replacement', (id, old, recent) => {
  const { bad } = SOURCE_RULES.find((rule) => rule.id === id);
  expect([old, '', recent].map((goVersion) => firedOn(bad, { goVersion }))).toEqual([[], [], [id]]);
});

test.each([
  [body('// go:noinline\nfunc f() {}'), body('//go:noinline\nfunc f() {}')],
  [header('// +build linux,amd64 darwin\n// +build cgo'), header('//go:build ((linux && amd64) || darwin) && cgo')],
  [header('//go:build linux\n// +build linux'), header('//go:build linux')],
  [cgo('// export f\nfunc f() {}'), cgo(EXPORTED)],
  [cgo('', '// #include <a.h>\n\n'), cgo('', '// #include <a.h>\n')],
  [body('var m map[interface{}]interface{}'), body('var m map[any]any')],
])('--fix mends %j', (text, wanted) => expect(mended(text)).toBe(wanted));

test.each([body('//go:noinlne\nfunc f() {}'), body('func f(any bool, v interface{}) {}')])(
  '--fix makes no guess in %j',
  (text) => expect(findingsIn(text).map(({ fixable }) => fixable)).toEqual([false]),
);

test('any mixture of the samples gives findings and edits that lie inside the file', () => {
  const lines = [...new Set(Object.values(MISTAKES).flatMap((samples) => samples.join('\n').split('\n')))];
  const texts = fc
    .array(fc.oneof(fc.constantFrom(...lines), fc.string()), { maxLength: 30 })
    .map((some) => body(some.join('\n')));
  const property = fc.property(texts, (text) => {
    for (const { line, column, edits = [] } of findingsIn(text)) {
      expect(line >= 1 && column >= 1 && line <= text.split('\n').length).toBe(true);
      expect(edits.every(({ start, end }) => start >= 0 && start <= end && end <= text.length)).toBe(true);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
