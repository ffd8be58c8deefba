/** GerritBot's names for the six faults, and the rule of gcr that answers each. */
export const RULE_FOR_FAULT: Record<string, string> = {
  'title: no package found': 'message/prefix',
  'title: no colon then single space after package': 'message/prefix',
  'title: no lowercase word after a first colon': 'message/subject-case',
  'title: ends with period': 'message/subject-period',
  'body: long lines': 'message/line-length',
  'body: might use markdown': 'message/markdown',
  'body: contains Signed-off-by': 'message/signed-off',
};

/**
 * A stand-in for the bot, to judge mended messages, for which the corpus has no labels. It shares no code with
 * gcr's rules, and the script reports how often it agrees with the labels.
 */
export function faultsByModel(message: string): string[] {
  const [title = '', ...lines] = message.split('\n');
  const body = lines.join('\n');
  const hasTable = /\/op\b|\(p=\d|±|\|.*\|/.test(body);
  const isLong = (line: string): boolean => line.length > 78 && !/https?:\/\/|\S+\/\S+\/\S+\/\S+/.test(line);
  const faults = {
    'message/prefix': !/^(?:\[\S+\] )?[^\sA-Z:]+(?:, [^\sA-Z:]+)*: \S/.test(title),
    'message/subject-case': !/^[^:]*: *[^A-Z ]/.test(title),
    'message/subject-period': title.endsWith('.'),
    'message/line-length': !hasTable && lines.some(isLong),
    'message/markdown': /```|`[^`\n]+`|\]\(http/.test(body),
    // The bot does not look among the closing trailers.
    'message/signed-off': /^Signed-off-by:/m.test(body.slice(0, body.trimEnd().lastIndexOf('\n\n') + 1)),
  };
  return Object.entries(faults).flatMap(([rule, fires]) => (fires ? [rule] : []));
}
