// How a rule's example becomes a commit, for each kind of facts that a rule can read.
import { LIMITS } from '../../src/model/limits.ts';

/** What the upstream holds before any example is committed. */
export const UPSTREAM = {
  'go.mod': 'module example.com/m\n\ngo 1.24\n',
  'old/go.mod': 'module example.com/old\n\ngo 1.18\n',
  'unused/go.mod': 'module example.com/unused\n',
  'headed/old.go': '// Copyright 2009 The Go Authors. All rights reserved.\n\npackage p\n',
};

export const ISSUES = { 1001: { state: 'closed', stateReason: 'not_planned' }, 1002: { labels: ['NeedsFix'] } };

const goFile = (example) => ({ files: { [example.includes('"testing"') ? 'p/p_test.go' : 'p/p.go']: example } });

/** Each gives the `files`, the `message` and the target `branch` of the commit. */
export const STAGES = {
  issue: (example) => ({ message: `p: change\n\n${example}` }),
  message: (example, { good }) => ({
    message: example,
    files: { 'src/net/http/server.go': 'package http\n\nvar idle = 1\n' },
    branch: /^\[(.*?)\]/.exec(good)?.[1],
  }),
  commit: (example) => ({
    files: Object.fromEntries(example.split('\n').map((path) => [path, 'package p\n\nfunc F() { println() }\n'])),
  }),
  newFile: (example) => ({ files: { 'headed/new.go': example.replace('2026', new Date().getUTCFullYear()) } }),
  goFile,
  formatting: goFile,
  vetOutput: goFile,
  compileErrors: goFile,
  staticcheckOutput: goFile,
  staleGeneratedFiles: goFile,
  newerApi: (example) => ({ files: { 'old/p.go': example } }),
  untidyFiles: (example) => ({ files: { 'go.mod': example } }),
  testFailures: (example) => ({ files: { 'p/p_test.go': example } }),
  benchmarks: (example) => ({ files: { 'p/p_test.go': `package p\n\nimport "testing"\n\n${example}\n` } }),
  skippedCode: (example) =>
    goFile(`${/"(\/\/ .*)"/.exec(example)?.[1] ?? ''}\n\npackage p\n${'// x\n'.repeat(LIMITS.sourceBytes / 4)}`),
};

/** Facts that only a server can give are read from the example. test/server asks a real Gerrit for them. */
export const SERVER_FACTS = {
  pushAccess(example) {
    const account = /^No Contributor Agreement on file for user (.*>)/.exec(example)?.[1];
    return account ? { state: 'unsigned', account, agreements: [] } : { state: 'passed' };
  },
  addresses(example) {
    const [replacement, email] = example.match(/\S+@\S+/g);
    return { replacement, strays: email === replacement ? [] : [{ role: 'committer', email, refused: 'yes' }] };
  },
};
