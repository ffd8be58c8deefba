// Moves the body of a worker function into the benchmark.
import { isExported } from '../../../go/outline.ts';
import type { TextEdit } from '../../../model/finding.ts';
import { functionOf } from '../analysis/control-flow.ts';
import type { Invocation } from '../analysis/goroutines.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { isDeclaredIn, isWritten } from '../analysis/variables.ts';
import type { Binding } from './plumbing.ts';
import { braced, type TreeEdits } from './tree-edits.ts';

/** Types whose copy behaves like the original until it is assigned to. */
const SHAREABLE = /^(?:\*|<-|\[\]|(?:chan|func|map|u?int\d*|float\d+|string|bool|context\.Context|testing\.TB)\b)/;

function declarationOf({ startLoop }: WorkerPool, name: Syntax, value: Syntax): string {
  const type = name.parent?.child('type')?.text ?? '';
  if (value.is('nil') || (value.is('int_literal') && type !== 'int')) return `var ${name.text} ${type} = ${value.text}`;
  const isOwnAlready = startLoop !== undefined && isDeclaredIn(value.variable, startLoop);
  const needsCopy = !isOwnAlready && (!SHAREABLE.test(type) || name.variable?.uses.some(isWritten));
  return name.text === value.text && !needsCopy ? '' : `${name.text} := ${value.text}`;
}

/** Parameters become local variables, and an errgroup's `return err` a failure. */
export function inline(edits: TreeEdits, pool: WorkerPool, { fn, bindings }: Invocation): Binding[] {
  const body = fn.child('body') ?? fn;
  edits.keep(body);
  for (const exit of fn.find('return_statement').filter((each) => functionOf(each) === fn)) {
    const [value] = exit.children;
    const failure = (): string[] => {
      if (!value || value.is('nil') || fn.child('result')?.text !== 'error') return [];
      const report = (error: string): string => `${pool.benchmark.b}.Error(${error})`;
      return [
        exit.parent === body
          ? `if err := ${edits.print(value)}; err != nil ${braced([report('err')])}`
          : report(edits.print(value)),
      ];
    };
    edits.replace(exit, () => [...failure(), ...(exit.parent === body ? [] : ['return'])].join('\n'));
  }
  return bindings.map(([name, value]) => {
    edits.keep(value);
    return { variable: name.variable, needs: value, text: declarationOf(pool, name, value) };
  });
}

/** Where a top-level declaration begins, with its comment and the blank line above. */
function startWithComment({ source, start }: Syntax): number {
  const above = source.slice(0, Math.max(0, start - 1)).split('\n');
  const comment = above.slice(above.findLastIndex((line) => !line.startsWith('//')) + 1);
  return source.slice(0, start - comment.reduce((length, line) => length + line.length + 1, 0)).trimEnd().length;
}

/** Removes a worker function of the file that nothing else there mentions, now that its body is in the benchmark. */
export function removeUnused({ benchmark, loops: [{ chain }] }: WorkerPool): TextEdit[] {
  const moved = [benchmark.fn, ...chain.map(({ fn }) => fn)];
  return chain.flatMap(({ fn }) => {
    const name = fn.is('function_declaration') ? fn.child('name')?.text : undefined;
    if (!name || isExported(name)) return [];
    const start = startWithComment(fn);
    const isOutside = (at: number): boolean =>
      (at < start || at >= fn.end) && !moved.some((each) => each.start <= at && at < each.end);
    const mentions = [...fn.source.matchAll(new RegExp(`\\b${name}\\b`, 'g'))];
    return mentions.some(({ index }) => isOutside(index)) ? [] : { start, end: fn.end, text: '' };
  });
}
