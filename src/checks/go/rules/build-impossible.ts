import { canHold, tagsOf } from '../../../go/constraint.ts';
import { tagsOfFileName } from '../../../go/platforms.ts';
import type { Rule } from '../../rule.ts';
import { constraintOf } from '../build-lines.ts';
import { startOf } from '../directives.ts';

export const buildImpossible: Rule<'goFile'> = {
  id: 'go/build-impossible',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a build constraint can be satisfied',
  reason:
    'A build has one system and one architecture. A file that asks for two, or contradicts the suffix of its ' +
    'own name, is never compiled or tested, and nothing says so.',
  bad: '//go:build linux && darwin\n\npackage p\n',
  good: '//go:build linux || darwin\n\npackage p\n',
  guideline: 'https://pkg.go.dev/cmd/go#hdr-Build_constraints',
  check({ file, path }) {
    const stated = constraintOf(file);
    const first = stated?.comments[0];
    if (!stated || !first || tagsOf(stated.constraint).includes('ignore')) return [];
    const fromName = tagsOfFileName(path.slice(path.lastIndexOf('/') + 1));
    if (canHold({ all: [stated.constraint, ...fromName] })) return [];
    const place = { ...startOf(first), causes: stated.comments.map(({ line }) => line) };
    if (canHold(stated.constraint)) {
      const message = `This file is never built: its name limits it to ${fromName.join('/')}, which this line rules out.`;
      return [{ ...place, message, hint: `Rename the file without _${fromName.join('_')}, or change the constraint.` }];
    }
    const hint = 'Join alternatives with ||, not &&. To keep a file out on purpose, write: //go:build ignore';
    return [{ ...place, message: 'This file is never built: no build can satisfy this constraint.', hint }];
  },
};
