import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { downloadFolder, runTool } from './downloads.ts';

const RELEASES = { '3.14': { version: '3.14.6', java: 21 }, '3.10': { version: '3.10.2', java: 17 } };
const JDK_FOLDER = '/usr/lib/jvm';

function javaAt(path) {
  const major = Number(/version "(\d+)/.exec(runTool(path, ['-version']).output)?.[1] ?? 0);
  return { path, major };
}

/**
 * The Gerrit to run and the Java to run it with, or what is missing. GERRIT_VERSION (3.14 or 3.10) forces a
 * release, and then any installed JDK that is new enough will do.
 */
export function chooseGerrit(): { java: string; version: string } | { missing: string } {
  const { JAVA_HOME, GERRIT_VERSION } = process.env;
  let java = javaAt(JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java');
  const release = RELEASES[GERRIT_VERSION ?? (java.major >= 21 ? '3.14' : '3.10')];
  if (!release) throw new Error(`GERRIT_VERSION must be one of ${Object.keys(RELEASES).join(', ')}`);
  if (java.major < release.java && GERRIT_VERSION && existsSync(JDK_FOLDER)) {
    const installed = readdirSync(JDK_FOLDER).map((name) => javaAt(join(JDK_FOLDER, name, 'bin', 'java')));
    java = installed.find(({ major }) => major >= release.java) ?? java;
  }
  if (java.major < release.java) return { missing: `Java ${release.java} or later` };
  if (!runTool('mvn', ['--version']).ok) return { missing: 'Maven' };
  return { java: java.path, version: release.version };
}

function fetchJar(group, name, version) {
  const folder = downloadFolder('jars');
  const file = `${name}-${version}.jar`;
  if (!existsSync(join(folder, file))) {
    console.error(`Fetching ${file} with Maven...`);
    const scratch = mkdtempSync(join(folder, 'partial-'));
    const copy = ['dependency:copy', `-Dartifact=${group}:${name}:${version}`, `-DoutputDirectory=${scratch}`];
    const { ok, output } = runTool('mvn', ['-B', '-q', ...copy]);
    if (ok) renameSync(join(scratch, file), join(folder, file));
    rmSync(scratch, { recursive: true });
    if (!ok) throw new Error(`cannot fetch ${file}:\n${output}`);
  }
  return join(folder, file);
}

/** Gerrit's two jars for plugin authors hold the whole server, less its web pages. The order matters. */
export function gerritClassPath(version) {
  return [
    ...['acceptance-framework', 'plugin-api'].map((name) => fetchJar('com.google.gerrit', `gerrit-${name}`, version)),
    ...['bcprov', 'bcutil', 'bcpkix', 'bcpg'].map((name) => fetchJar('org.bouncycastle', `${name}-jdk18on`, '1.84')),
  ];
}
