import { posix } from 'node:path';
import { outlineOf } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import { isLeftover } from '../../../model/unwanted-files.ts';
import { shellQuote } from '../../../model/words.ts';
import type { Rule } from '../../rule.ts';
import type { EditedFile, UntrackedFacts } from '../facts.ts';

const { basename, dirname } = posix;

const SOURCE = /\.(?:go|s|S|c|h|cc|cpp|m|py|js|ts|proto|java|kt|rs)$/;
/** Files that matter to the whole module, or to Go's own tests. */
const ALWAYS_MEANT = /(?:^|\/)go\.(?:mod|sum)$|^(?:api|doc)\/next\//;

function gains({ text, before }: EditedFile, words: string): boolean {
  return text.includes(words) && !before.includes(words);
}

/** How the commit bears on a file that git does not track. Undefined when it does not. */
function tieTo(path: string, edits: EditedFile[]): string | undefined {
  const [name, folder] = [basename(path), dirname(path)];
  const user = edits.find(
    (file) =>
      SOURCE.test(file.path) &&
      ((/\w\.\w/.test(name) && ['"', '/', 'go:embed '].some((lead) => gains(file, lead + name))) ||
        (name.endsWith('.go') && gains(file, `/${folder}"`))),
  );
  if (user) return `${user.path} refers to it`;
  const sources = edits.filter((file) => SOURCE.test(file.path));
  const owner = path.split(/(?:^|\/)testdata\//, 1)[0] || '.';
  if (sources.some((file) => dirname(file.path) === (SOURCE.test(path) && owner === path ? folder : owner)))
    return 'it belongs with files that the commit changes';
  const isBelow = (file: EditedFile): boolean => folder === '.' || file.path.startsWith(`${folder}/`);
  const isMeant = ALWAYS_MEANT.test(path) && (name.startsWith('go.') ? sources.some(isBelow) : sources.length > 0);
  return isMeant ? 'the builders will look for it' : undefined;
}

function problemFor({ path, text = '' }: UntrackedFacts['untracked'][number], edits: EditedFile[]): Problem[] {
  const tie = !isLeftover(path) && !/^[._]/.test(basename(path)) && tieTo(path, edits);
  if (!tie || /^\/\/go:build ignore\b/m.test(text)) return [];
  const declared = outlineOf(text).declarations.flatMap(({ names }) => names);
  return [
    {
      path,
      message: `${path} was never added to git, so it would not be mailed; ${tie}.`,
      hint: `Run 'git add ${shellQuote(`${path.startsWith('-') ? './' : ''}${path}`)}' at the top of the repository, then 'gcr change -q'.`,
      explains: [basename(path), ...(text ? [dirname(path), ...declared] : [])],
    },
  ];
}

export const forgottenFile: Rule<'untracked'> = {
  id: 'commit/forgotten-file',
  reads: 'untracked',
  levels: { go: 'warning', generic: 'warning' },
  summary: 'a new file that the change needs has been added',
  reason:
    "'gcr change -a' takes only the files that git already tracks, so a change can work for you and for nobody else. " +
    'List a file that should stay out in .git/info/exclude. The examples are the output of git status --short.',
  bad: 'M  net/url/url.go\n?? net/url/join.go',
  good: 'M  net/url/url.go\nA  net/url/join.go',
  guideline: 'https://go.dev/doc/contribute#make_branch',
  check: ({ untracked, edits }) => untracked.flatMap((file) => problemFor(file, edits)),
};
