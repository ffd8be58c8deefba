// Writes made-up history with git fast-import, which takes seconds where committing would take minutes.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';

export const COMMITS = 10_000;
export const FILES = 3_000;

export const HEADER = `// Copyright ${new Date().getFullYear()} The Go Authors. All rights reserved.
// Use of this source code is governed by a BSD-style
// license that can be found in the LICENSE file.
`;

/** `stem` begins the functions' names, which must differ from file to file in a package. */
export function goFile(name, version, stem = 'step') {
  const functions = Array.from({ length: 12 }, (_, at) => {
    const body = `\treturn n + ${at === 0 ? version : at}`;
    return `\n// ${stem}${at} adds a constant to n.\nfunc ${stem}${at}(n int) int {\n${body}\n}\n`;
  });
  return `${HEADER}\npackage ${name}\n${functions.join('')}`;
}

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

function commit({ ref, from = '', who, time, subject, files }) {
  const message = `${subject}\n\nThe constant was out of date, so callers saw an old value.\n\nChange-Id: I${randomBytes(20).toString('hex')}\n`;
  const edits = Object.entries(files).map(([path, content]) => `M 644 inline ${path}\n${data(content)}`);
  return `commit ${ref}\ncommitter ${who.name} <${who.email}> ${time} +0000\n${data(message)}${from && `from ${from}\n`}${edits.join('')}`;
}

function fastImport(folder, commits) {
  execFileSync('git', ['fast-import', '--quiet'], { cwd: folder.path, env: folder.world.env, input: commits.join('') });
}

export function generateHistory(folder, who) {
  const file = (index, version) => {
    const name = `pkg${index % (FILES / 10)}`;
    const stem = `file${Math.floor(index / (FILES / 10))}`;
    return [`${name}/${stem}.go`, goFile(name, version, `${stem}Step`)];
  };
  const all = Array.from({ length: FILES }, (_, index) => file(index, 0));
  const commits = Array.from({ length: COMMITS }, (_, at) => {
    const files = Object.fromEntries(
      at === 0 ? [...all, ['go.mod', 'module example.com/bench\n\ngo 1.22\n']] : [file((at * 7) % FILES, at)],
    );
    const subject = `${Object.keys(files)[0].split('/')[0]}: update a constant`;
    return commit({ ref: 'refs/heads/main', who, time: 1_600_000_000 + at * 60, subject, files });
  });
  fastImport(folder, commits);
}

/** Adds branches of three commits each on origin/main, tracking it. Returns their names. */
export function addBranches(repo, who, first, count) {
  const names = Array.from({ length: count }, (_, at) => `topic${first + at}`);
  const [base, time] = [repo.hash('origin/main'), Math.floor(Date.now() / 1000)];
  const commits = names.flatMap((name) =>
    [0, 1, 2].map((step) => {
      const files = { [`${name}/a.go`]: goFile(name, step) };
      return commit({
        ref: `refs/heads/${name}`,
        from: step === 0 ? base : '',
        who,
        time,
        subject: `${name}: take step ${step}`,
        files,
      });
    }),
  );
  fastImport(repo, commits);
  const tracking = names.map((name) => `[branch "${name}"]\n\tremote = origin\n\tmerge = refs/heads/main\n`);
  repo.write({ '.git/config': repo.read('.git/config') + tracking.join('') });
  return names;
}
