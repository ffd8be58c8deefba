import { nearest } from '../model/spelling.ts';
import type { Setting, Settings } from './settings.ts';

/** Every key of docs/settings.md, but for the families below. */
export const KEYS = [
  'body-width',
  'branch',
  'budget',
  'generate',
  'gerrit',
  'hooks',
  'issuerepo',
  'labels.agreed',
  'labels.already-fixed',
  'labels.declined',
  'labels.duplicate',
  'labels.undecided',
  'maintainers',
  'parent-branch',
  'profile',
  'remote',
  'signoff',
  'subject-pattern',
  'subject-width',
  'test',
];
/** These go on with a dot and a name. */
const FAMILIES = ['rule', 'trailer'];

function wordsOf(key: string): string[] {
  return key.split(/[-_. ]/, 10);
}

function meantKey({ key, typedKey }: Setting): string | undefined {
  const [first = ''] = wordsOf(key);
  const family = first === key ? undefined : nearest(first, FAMILIES, first.length > 4 ? 2 : 1);
  if (family) return `${family}.${typedKey.slice(first.length + 1)}`;
  const shared = (known: string): number => wordsOf(known).filter((word) => wordsOf(key).includes(word)).length;
  const most = Math.max(...KEYS.map(shared), 1);
  const kin = KEYS.filter((known) => shared(known) === most);
  return nearest(key, KEYS) ?? nearest(key, kin, Number.POSITIVE_INFINITY);
}

function isKnown(key: string): boolean {
  return KEYS.includes(key) || FAMILIES.some((family) => key.startsWith(`${family}.`));
}

/** A warning for each key that resembles one of gcr's. Other tools keep their keys in codereview.cfg too. */
export function mistypedKeys(settings: Settings): string[] {
  return settings.all().flatMap((setting) => {
    const meant = isKnown(setting.key) ? undefined : meantKey(setting);
    return meant
      ? [
          `${setting.source}: there is no setting called '${setting.typedKey}', so this is ignored. Did you mean ${meant}?`,
        ]
      : [];
  });
}
