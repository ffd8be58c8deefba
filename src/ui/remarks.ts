import { excerptOf, mostUseful, type Remark, type UnreadRemarks } from '../model/remark.ts';
import { roughDuration } from '../model/words.ts';
import { style } from './style.ts';
import { wrap } from './wrap.ts';

export const QUOTE_LENGTH = 400;
const UNREAD_SHOWN = { maintainer: 3, contributor: 2 };

/** How many remarks to show of each role, and how to see the rest. */
interface Selection {
  most: Record<Remark['role'], number>;
  more: string;
}

type Quotation = Pick<Remark, 'text' | 'url' | 'author'> & Partial<Remark>;

export function renderQuotation(quotation: Quotation, width: number, whole = false): string {
  const { author, role, date, url, text } = quotation;
  return [
    `  ${author}${role === 'contributor' ? ' (contributor)' : ''} wrote${date ? ` on ${date}` : ''}:`,
    wrap(whole ? text : excerptOf(quotation, QUOTE_LENGTH), width, '  | '),
    `  ${style.dim(url)}`,
  ].join('\n');
}

/** A section for each role that spoke. Without a `selection`, every remark is given whole. */
export function renderRemarks(remarks: Remark[], width: number, selection?: Selection, where = ''): string {
  const section = (role: Remark['role'], who: string): string[] => {
    const all = remarks.filter((remark) => remark.role === role);
    if (all.length === 0) return [];
    const shown = mostUseful(all, selection?.most[role] ?? all.length);
    const rest = shown.length < all.length ? ` (${shown.length} of ${all.length}; ${selection?.more})` : '';
    const quotations = shown.map((remark) => renderQuotation(remark, width, !selection));
    return [`${wrap(`${style.bold(`What ${who} said${where}`)}${rest}:`, width)}\n${quotations.join('\n\n')}`];
  };
  return [...section('maintainer', 'the maintainers'), ...section('contributor', 'past contributors')].join('\n\n');
}

export function ageNote(ageMs: number): string {
  return `This answer is ${ageMs < 60_000 ? 'less than a minute' : roughDuration(ageMs)} old.`;
}

/** Prints, as commentary, what the author of a change has not seen of its issues, and records that they now have. */
export function showUnreadRemarks(
  terminal: { width: number; comment(text: string): void },
  unread: UnreadRemarks[] = [],
): void {
  for (const { issue, remarks, isUpdate, ageMs, markShown } of unread) {
    const selection = { most: UNREAD_SHOWN, more: `'gcr issue ${issue} --all' shows every one` };
    const where = ` on ${issue}${isUpdate ? ' since you last looked' : ''}`;
    const age = ageMs >= 60_000 ? `\n${ageNote(ageMs)}` : '';
    terminal.comment(`${renderRemarks(remarks, terminal.width, selection, where)}${age}\n`);
    markShown();
  }
}
