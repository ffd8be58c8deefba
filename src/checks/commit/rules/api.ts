import { posix } from 'node:path';
import { type Declaration, isExported, type Outline, outlineOf, qualifiedName } from '../../../go/outline.ts';
import { tagsOfFileName } from '../../../go/platforms.ts';
import type { Rule } from '../../rule.ts';
import type { EditedFile } from '../facts.ts';

const NOT_PUBLIC = /^src\/cmd\/|\/(?:internal|vendor|testdata|_[^/]*)\/|_test\.go$/;
const IS_API_FILE = /^api\/(?:next\/.*|go1[.\d]*)\.txt$/;
const IS_RELEASE_NOTE = /^doc\/(?:next\/.*\.md|go1\.\d+\.html)$/;

interface PublicName {
  /** Such as "net/url.URL.JoinPath". */
  name: string;
  path: string;
  line: number;
  excerpt: string;
  /** It may be declared for another platform already, or promoted from an embedded type. */
  doubtful: boolean;
}

/** The exported fields of a struct, or methods of an interface, as gofmt lays them out. */
function membersOf({ code }: Outline, { kind, start, end, group }: Declaration): string[] {
  const member = group ? /^\t\t([A-Z]\w*)/gm : /^\t([A-Z]\w*)/gm;
  return kind === 'type' ? Array.from(code.slice(start, end).matchAll(member), ([, name = '']) => name) : [];
}

function publicNames(path: string, text: string): PublicName[] {
  const file = outlineOf(text);
  if (file.clause?.names[0] === 'main' || /^\/\/go:build .*\b(?:ignore|goexperiment)\b/m.test(text)) return [];
  const isConstrained = /^\/\/go:build /m.test(text) || tagsOfFileName(posix.basename(path)).length > 0;
  return file.declarations.flatMap((declaration) => {
    const { names, receiver, line } = declaration;
    if (receiver && !isExported(receiver)) return [];
    const own = names.filter(isExported).map((name) => qualifiedName(declaration, name));
    const members = own.flatMap((type) => membersOf(file, declaration).map((member) => `${type}.${member}`));
    return [...own, ...members].map((name) => ({
      name: `${posix.dirname(path).slice('src/'.length)}.${name}`,
      path,
      line,
      excerpt: file.lines.textOf(line),
      doubtful: isConstrained || receiver !== undefined,
    }));
  });
}

function addedNames(edits: EditedFile[]): PublicName[] {
  const files = edits.filter(({ path }) => /^src\/.*\.go$/.test(path) && !NOT_PUBLIC.test(path));
  const known = new Set(files.flatMap(({ path, before }) => publicNames(path, before)).map(({ name }) => name));
  return files.flatMap(({ path, text }) => publicNames(path, text)).filter(({ name }) => !known.has(name));
}

export const api: Rule<'contents'> = {
  id: 'commit/api',
  reads: 'contents',
  levels: { go: 'error', generic: 'off' },
  summary: 'new standard-library API has an api/next file and a release note',
  reason:
    'The builders fail a change that exports a name which no file in api/next lists, or that has no note in doc/next. ' +
    'Both are named after the accepted proposal. The examples list the files of a change that adds a function.',
  bad: 'src/net/url/join.go',
  good: 'src/net/url/join.go\napi/next/47005.txt\ndoc/next/6-stdlib/99-minor/net/url/47005.md',
  guideline: 'https://go.googlesource.com/go/+/HEAD/api/README',
  appliesTo: ({ isStandardLibrary }) => isStandardLibrary,
  check({ paths, edits, message }) {
    const [isListed, isNoted] = [IS_API_FILE, IS_RELEASE_NOTE].map((kind) => paths.some((path) => kind.test(path)));
    const added = isListed && isNoted ? [] : addedNames(edits);
    const first = added.find(({ doubtful }) => !doubtful) ?? added[0];
    if (!first) return [];
    const { name, path, line, excerpt, doubtful } = first;
    const issue = /#(\d+)/.exec(message)?.[1] ?? 'ISSUE';
    const folder = posix.dirname(path).slice('src/'.length);
    const missing = [
      ...(isListed ? [] : [`api/next/${issue}.txt`]),
      ...(isNoted ? [] : [`a release note in doc/next/6-stdlib/99-minor/${folder}/${issue}.md`]),
    ];
    return [
      {
        path,
        line,
        column: 1,
        excerpt,
        message: `${name}${added.length > 1 ? ` (and ${added.length - 1} more)` : ''} is new API, which needs an accepted proposal and must be recorded.`,
        hint: `Add ${missing.join(' and ')}, as api/README and doc/README.md describe.`,
        atMost: doubtful || isListed ? 'warning' : undefined,
      },
    ];
  },
};
