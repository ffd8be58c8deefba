import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  // A few packages state their licence only in package.json.
  const stated = `Licence: ${license}${author ? `, by ${author.name ?? author}` : ''}. The package has no licence file.`;
  if (!file && !license) throw new Error(`${name} is bundled but states no licence`);
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : stated}\n`;
}

/** The licences of the packages that these files belong to. */
export function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0].replace(/^\0/, '') ?? []));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return ['gcr bundles these packages.\n', ...notices].join(`\n${'-'.repeat(79)}\n\n`);
}
