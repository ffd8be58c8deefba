import type { Report } from '../model/finding.ts';
import { subjectOf } from '../model/message.ts';
import { counted } from '../model/words.ts';
import type { MailedChange } from '../services/mailing/deliver.ts';
import type { GateView } from '../services/mailing/gate.ts';
import type { MailOutcome } from '../services/mailing/mailing.ts';
import type { OpenThreads } from '../services/mailing/open-threads.ts';
import type { Context, Dialog } from '../services/project/context.ts';
import { renderMends, renderProposal } from './mends.ts';
import { showUnreadRemarks } from './remarks.ts';
import { renderFindings, renderGaps } from './report.ts';
import { style } from './style.ts';
import type { Terminal } from './terminal.ts';

const LABELS: Record<MailedChange['action'], [done: string, planned: string]> = {
  new: ['New change', 'Would create'],
  update: ['Updated', 'Would update'],
  unchanged: ['Up to date', 'Up to date'],
  unknown: ['Pushed', 'Would mail'],
};

function sayGaps(dialog: Dialog, report: Report): void {
  for (const gap of renderGaps(report)) dialog.say(gap);
}

/** For `mail` and `submit`, findings are commentary on the way to the result. */
export function gateView(terminal: Terminal, { cwd, dryRun, dialog }: Context): GateView {
  return {
    findings({ report, commits, showNotes }, { root }) {
      showUnreadRemarks(terminal, report.remarks);
      const text = renderFindings(report, { commits, showNotes, width: terminal.width, paths: { root, cwd } });
      if (text) terminal.comment(text);
      // A mail that goes on tells its gaps at the end, so that a server that is down gives one message.
      if (report.findings.some(({ severity }) => severity === 'error')) sayGaps(dialog, report);
    },
    mends: (mended) => terminal.comment(renderMends(mended, dryRun)),
    proposal: (mended) => terminal.comment(renderProposal(mended)),
  };
}

function describeUpload({ action, commit, url, change }: MailedChange, dryRun: boolean): string {
  const patchSet = action === 'update' && change ? ` (patch set ${change.current.number + 1})` : '';
  const label = (action === 'unchanged' ? style.dim : style.green)(`${LABELS[action][dryRun ? 1 : 0]}:`);
  return `${label} ${subjectOf(commit.message)}${patchSet}${url ? `\n  ${url}` : ''}`;
}

function reportThreads({ dialog }: Context, { number, unanswered, unsent }: OpenThreads): void {
  if (unanswered > 0)
    dialog.warn(`change ${number} still has ${counted(unanswered, 'unanswered thread')}; run 'gcr reply'.`);
  if (unsent > 0)
    dialog.say(
      `Change ${number} has ${counted(unsent, 'draft')} written elsewhere; 'gcr reply --send' publishes drafts.`,
    );
}

export function reportMail(terminal: Terminal, context: Context, outcome: MailOutcome): void {
  const { dialog, dryRun } = context;
  const { changes, report, remarks, openThreads, settingsApplied } = outcome;
  if (report) sayGaps(dialog, report);
  for (const remark of remarks) terminal.comment(`gerrit: ${remark}`);
  for (const change of changes) terminal.print(describeUpload(change, dryRun));
  for (const { change } of changes.filter(({ overwrites }) => overwrites && !dryRun))
    dialog.say(
      `What was overwritten stays on the server: 'gcr change ${change?.number}/${change?.current.number}' gets it.`,
    );
  dialog.say(`Target branch: ${outcome.target}`);
  if (changes.every(({ action }) => action === 'unchanged') && !dryRun) {
    dialog.say(
      settingsApplied ? 'There was no new commit to upload; the rest was done.' : 'There was nothing new to mail.',
    );
  }
  if (outcome.repliesSent && !dryRun) dialog.say('Your replies were sent.');
  for (const threads of openThreads) reportThreads(context, threads);
}
