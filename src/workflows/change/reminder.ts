// What the editor says about the form of a new message.
import { loadMessageRequirements, type MessageRequirements } from '../../config/message-requirements.ts';
import type { Conventions } from '../../config/profile.ts';
import { GcrError, orError } from '../../model/errors.ts';
import type { Project } from '../../services/project/project.ts';

function form({ profile, ownTracker, issueRepo }: Conventions, width = 72): string[] {
  if (profile !== 'go') {
    return [
      'Sum up the change in the first line. After a blank line, say what it',
      `does and why, wrapped at ${width} columns.`,
    ];
  }
  return [
    `Write it like this, in plain text wrapped at ${width} columns:`,
    '',
    '    net/http: say what the change does, with no final period',
    '',
    '    Whole sentences that explain why.',
    '',
    `    Fixes ${ownTracker ? '' : issueRepo}#123`,
  ];
}

function demands({ subjectWidth, subjectPattern, signOff, trailers }: MessageRequirements): string[] {
  const required = [...trailers.values()].filter(
    ({ key, presence }) => presence === 'required' && !/^(?:Signed-off-by|Change-Id)$/i.test(key),
  );
  return [
    subjectWidth ? `a first line of at most ${subjectWidth} columns` : [],
    subjectPattern ? `a first line that matches ${subjectPattern.text}` : [],
    required.map(({ key, pattern }) => `'${key}: ${pattern?.text ?? '...'}' in the last paragraph`),
    signOff === 'required' ? "your Signed-off-by line, which 'gcr change -s' adds" : [],
  ].flat();
}

export async function reminder({ settings, conventions }: Project): Promise<string[]> {
  const requirements = await orError(loadMessageRequirements(settings, conventions));
  // A mistake in the settings is reported once the commit is safe.
  if (requirements instanceof GcrError) return form(conventions);
  const asked = demands(requirements).map((demand) => `    ${demand}`);
  return [
    ...form(conventions, requirements.bodyWidth),
    ...(asked.length > 0 ? ['', 'This project asks for:', ...asked] : []),
  ];
}
