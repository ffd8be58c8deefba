import type { Rule } from '../../rule.ts';
import { liveGoBuild, mayUseGo, plusBuildLines } from '../build-lines.ts';
import { startOf } from '../directives.ts';
import { buildIgnored } from './build-ignored.ts';

export const plusBuild: Rule<'goFile'> = {
  id: 'go/plus-build',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'new code has //go:build, not // +build',
  reason: 'A module that asks for Go 1.18 or later has no toolchain that needs the old form.',
  bad: '//go:build linux\n// +build linux\n\npackage p\n',
  good: '//go:build linux\n\npackage p\n',
  guideline: 'https://go.dev/doc/go1.18#go-build-lines',
  check(facts) {
    const { file } = facts;
    const old = plusBuildLines(file);
    const first = old[0]?.comment;
    if (!first || !mayUseGo(18, facts) || buildIgnored.check(facts).length > 0) return [];
    const parts = old.map(({ expression = '' }) =>
      old.length > 1 && expression.includes('||') ? `(${expression})` : expression,
    );
    const wanted = liveGoBuild(file) ? undefined : `//go:build ${parts.join(' && ')}`;
    const edits = old.map(({ comment: { start, end, line } }, at) =>
      at === 0 && wanted
        ? { start, end, text: wanted }
        : { start: file.lines.startOf(line), end: file.lines.startOf(line + 1), text: '' },
    );
    return [
      {
        ...startOf(first),
        causes: old.map(({ comment }) => comment.line),
        message: '"// +build" is retired, and every Go that this module supports reads //go:build.',
        hint: wanted ? `Write it as: ${wanted}` : 'Delete it; the //go:build line says the same.',
        edits,
      },
    ];
  },
};
