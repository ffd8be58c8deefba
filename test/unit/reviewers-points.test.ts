import { expect, test } from 'vitest';
import { mendImports } from '../../src/go/imports.ts';
import { findingsIn, firedOn, mended } from '../support/code-rules.ts';

const top = (text) => `package p\n\n${text}\n`;
const inside = (text) => top(`func f() {\n${text.replace(/^/gm, '\t')}\n}`);
const imports = (...lines) => top(`import (\n${lines.map((line) => line && `\t${line}`).join('\n')}\n)`);
const inTest = (text) => top(`import "testing"\n\n${text}`);
const failing = (text) => inTest(`func TestF(t *testing.T) {\n\t${text}\n}`);
const diff = (order, key) => failing(`if d := cmp.Diff(${order}); d != "" {\n\t\tt.Errorf("(${key}):\\n%s", d)\n\t}`);
const table = (text) => failing(`for _, tt := range tests {\n\t\t${text}\n\t}`);
const fallible = (text) =>
  top(`func f() (int, error) {\n\tif err := g(); err != nil {\n\t\t${text}\n\t}\n\treturn 0, nil\n}`);
const LONG = 'n := 0 // This counts the retries so far. It is reset by each success.';
const WORDY = 'We wait here until the server has answered. '.repeat(3).trim();

const FLAGGED = {
  'comment/trailing': [
    inside(LONG),
    top('type t struct {\n\tidle bool // The reaper sets it. Nothing clears it.\n}'),
    top('type t struct {\n\thits int // This counts lookups. The statistics page reads it often.\n}'),
    inside('n := 0 // This is the number of requests that were retried until now.'),
    inside('n := 0 /* This counts the retries so far. It is reset by each success. */'),
    inside('n++ // counts every request that was retried after the server closed the connection on us too early'),
  ],
  'comment/subject': [
    inside('// is incremented on retry\n// used by backoff\nn++'),
    inside('// tracks requests that the server has refused since we last connected\nn := 0'),
    inside('// is incremented when a request is retried,\n// used by the backoff\nn++'),
    inside('// Holds the number of requests that were retried so far.\nvar n int'),
    inside('// used by the backoff to decide how long to wait\nn := 0'),
    top('var (\n\t// incremented whenever a request has to be sent once more\n\tretries int\n)'),
  ],
  'comment/wrap': [inside(`// ${WORDY}\ng()`)],
  'comment/reports-whether': [
    top('// ok checks if all is well.\nfunc (s *set[T]) ok(f func(a, b T)) (ok bool) { return true }'),
  ],
  'go/import-groups': [
    imports('"fmt"', '"golang.org/x/net/html"'),
    imports('"fmt"', '', '"golang.org/x/net/html"', '', '"os"'),
  ],
  'go/blank-line': [
    inside('err := g()\n\nif err != nil {\n\treturn\n}').replace('\t\n', '\n'),
    inside('\ng()\ng()').replace('\t\n', '\n'),
    top('type t struct {\n\tn int\n}\ntype u int'),
  ],
  'go/got-want': [failing('t.Fatalf("want %q, have %q", a, b)'), diff('got, tt.want', '-want +got')],
  'go/test-helper': [inTest('func load[T any](tb testing.TB) (v T) {\n\ttb.Fatal("no")\n\treturn v\n}')],
  'go/empty-slice': [inside('s := make([]*ast.File, 0)\ns = append(s, nil)')],
  'go/early-return': [inside('if a {\n\tif b {\n\t}\n\treturn\n} else {\n\tg()\n}')],
  'comment/field-doc': [
    top(
      '// H is a history.\ntype H interface {\n\t// adds a line to the end of the history of lines\n\tAdd(string)\n}',
    ),
  ],
  'comment/dead-code': [inside('// if err != nil {\n// \treturn err\n// }\ng()')],
  'go/test-failure': [failing('if !ok {\n\t\tt.Fail()\n\t}'), table('t.Errorf("got %v, want %v", got, tt.want)')],
  'go/keep-going': [table('t.Fatalf("f(%q) = %v, want %v", tt.in, got, tt.want)')],
  'go/error-text': [failing('if err.Error() != "no such key" {\n\t}')],
  'go/context-field': [top('type job struct {\n\tid  int\n\tctx context.Context\n}')],
  'go/import-name': [imports('_ "net/http/pprof"'), imports('fp "path/filepath"')],
  'go/panic': [fallible('panic(err)')],
  'go/crypto-rand': [top('import mrand "math/rand/v2"\n\nfunc generateToken() int { return mrand.Int() }')],
  'go/pass-value': [top('func load(r *io.Reader) { read(*r) }')],
  'go/repeated-type': [inside('use([]*ast.File{\n\t&ast.File{},\n})')],
  'go/ignored-error': [inside('json.Unmarshal(data, &v)')],
  'go/context-first': [top('func (c *client) get(a, b string, ctx context.Context) {}')],
};

const SPARED = [
  table('t.Run(tt.name, func(t *testing.T) { t.Fatalf("got %v, want %v", got, tt.want) })'),
  table('t.Errorf("f(%q) = %v, want nil", tt.in, got)'),
  top('type job struct {\n\t// ctx is here because Read cannot take one.\n\tctx context.Context\n}'),
  imports('_ "embed"', '_ "image/png" // for Decode'),
  imports('"text/template"', 'html "html/template"'),
  fallible('panic(err) // the input is a constant'),
  top('func set(s *string) { *s = "x" }'),
  top('func get(s *string) {\n\tif s != nil {\n\t\tuse(*s)\n\t}\n}'),
  inside('use([]any{point{}})'),
  inside('n := 0 // in bytes'),
  inside('err := g()\n// It may be busy.\nif err != nil {\n\treturn\n}'),
  inside(`// The format is described at https://go.dev/${'a/'.repeat(60)}\ng()`),
  inside(`// It prints:\n//\n//\t${WORDY}\ng()`),
  inside('n := 0 // Optional. May be zero.'),
  inside('n := 0 // see https://go.dev/a/b and https://go.dev/c/d, e.g. for the limits'),
  inside('g() // want "this call is one that the analyzer has a very great deal to say about, as it should"'),
  inside('// should not happen\npanic(0)'),
  inside('// Close the file before the next one in the list is opened.\ng()'),
  inside('// Is the next token one that could begin a statement here?\ng()'),
  inside('// Calls to g are cheap, so there is no need for a cache.\ng()'),
  inside('// Based on the size of the input we choose one of two tables.\ng()'),
  inside('// closed when the server has stopped and its last request is done\nclosed := g()'),
  top('// find returns true if it is there, and its index.\nfunc find() (bool, int) { return true, 0 }'),
  imports('"fmt"', '', '"golang.org/x/net/html"', '', '_ "embed"'),
  top('func a() {\n\trun(b)\n}\nfunc b() {\n\tg()\n}'),
  top('func a() {}\nfunc b() {\n\ta()\n}'),
  failing('t.Errorf("expected an error, got %v", v)'),
  failing('t.Errorf("f() = %v, want %v; got %d tries", a, b, n)'),
  diff('tt.want, got', '-want +got'),
  inTest('func testRead(t *testing.T, n int) {\n\tt.Fatal(n)\n}'),
  inside('n, _ := strconv.Atoi(s) // the pattern allows only digits'),
  inside('// Match this:\n//\treturn f(x)\ng()'),
  inside('s := []int{}\nencode(s)'),
  inside('if v, err := g(); err != nil {\n\treturn\n} else {\n\tuse(v)\n}'),
  inside('if a {\n\tg()\n} else if b {\n\treturn\n} else {\n\tg()\n}'),
  inTest('func start(t *testing.T, ctx context.Context) {}'),
];

const cases = Object.entries(FLAGGED).flatMap(([id, samples]) => samples.map((sample) => [id, sample]));

test.each(cases)('%s finds %j', (id, sample) => expect(findingsIn(sample).map(({ rule }) => rule)).toEqual([id]));

test.each(SPARED)('nothing is said of %j', (sample) => expect(firedOn(sample)).toEqual([]));

test('a comment that was there before is not the fault of a change to its line', () => {
  expect(firedOn(inside(LONG.replace('0', '1')), { before: inside(LONG) })).toEqual([]);
});

test("a module's own packages are not the standard library, even with no dot in their path", () => {
  expect(firedOn(imports('"fmt"', '"tool/q"'), { module: 'tool' })).toEqual(['go/import-groups']);
  expect(firedOn(imports('"cmd/internal/obj"', '"fmt"'), { module: 'cmd' })).toEqual([]);
});

test('fixes keep later groups of imports, and leave alone what they would garble', () => {
  expect(mended(imports('"a.com/x"', '"os"', '', '"b.com/y"', '"fmt"'))).toBe(
    imports('"fmt"', '"os"', '', '"a.com/x"', '', '"b.com/y"'),
  );
  expect(mended(diff('got, want', '-want +got'))).toBe(diff('got, want', '-got +want'));
  const garbled = [
    imports('"a.com/x"', '"os" // for Exit'),
    top('// ok returns true if all is well, and false otherwise.\nfunc ok() bool { return true }'),
  ];
  for (const text of garbled) expect(findingsIn(text)).toMatchObject([{ fixable: false }]);
});

test('a new package needs a comment, and a name that says something', () => {
  const judged = (text) => firedOn(text, { path: 'util/util.go', isNewPackage: true });
  expect(judged('package util\n\n// N is one.\nconst N = 1\n')).toEqual([
    'comment/package-doc (note)',
    'go/package-name (note)',
  ]);
  expect(judged('// Package ring is a queue.\npackage ring\n')).toEqual([]);
});

test('io/ioutil is only a note in a file that imported it already', () => {
  const before = top('import "io/ioutil"');
  expect(firedOn(`${before}\nvar sink = ioutil.Discard\n`, { before })).toEqual(['go/ioutil (note)']);
});

test('one more bare name is only a note where most have none', () => {
  const bare = Array.from({ length: 20 }, (_, at) => `func Call${at}() {}`).join('\n');
  expect(new Set(firedOn(top(bare)))).toEqual(new Set(['comment/exported-doc (note)']));
});

test.each([
  ['import "testing"', 'import (\n\t"runtime"\n\t"testing"\n)'],
  ['import (\n\t"fmt"\n\n\t"golang.org/x/sync/errgroup"\n)', 'import (\n\t"fmt"\n\t"runtime"\n)'],
  [
    'import (\n\t_ "embed"\n\tsync "a.com/sync/v2"\n\t"testing"\n)',
    'import (\n\t_ "embed"\n\t"runtime"\n\t"testing"\n)',
  ],
])('a rewrite mends %j', (before, after) => {
  const [old, rewritten] = ['\n\nvar _ = []any{sync.X, errgroup.X}', '\n\nvar _ = runtime.GC'];
  expect(mendImports(top(before + old), top(before + rewritten))).toBe(top(after + rewritten));
});
