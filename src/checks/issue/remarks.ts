import type { Evidence } from './case.ts';
import type { Turn } from './speakers.ts';

/** Lines that only route the issue: a cc, or a command to a bot. */
const ROUTING = /^(?:\/?cc\b|\(?attn\b|ping\b|\/[a-z]|@\w*bot\b|@[\w/-]+(?:[ ,]+@[\w/-]+)*$)/i;

/** What the maintainers wrote, oldest first, less quotations and code. */
export function maintainerRemarks(turns: Turn[]): Evidence[] {
  return turns.flatMap(({ role, post, words }) => {
    if (role !== 'maintainer') return [];
    const lines = words().split('\n');
    const text = lines.filter((line) => line.length > 120 || !ROUTING.test(line)).join(' ');
    return text ? [{ text, url: post.url, author: post.author, date: post.date }] : [];
  });
}
