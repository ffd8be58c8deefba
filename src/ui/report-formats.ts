import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import type { Rule } from '../checks/rule.ts';
import type { Finding, Report } from '../model/finding.ts';

/** The documented JSON: fields may be added, never changed or dropped. */
export function reportAsJson({ checks, findings }: Report): object {
  return {
    version: 1,
    checks: checks.map(({ id, status, reason }) => ({ id, status, reason })),
    findings: findings.map(({ rule, severity, commit, path, line, column, message, hint, fixable, suggestion }) => ({
      rule,
      severity,
      commit,
      path,
      line,
      column,
      message,
      hint,
      fixable,
      suggestion,
    })),
  };
}

function locationsOf({ path, line, column, commit }: Finding): object[] {
  if (!path) return commit ? [{ logicalLocations: [{ name: commit, kind: 'resource' }] }] : [];
  const uri = isAbsolute(path) ? pathToFileURL(path).href : path.split(/[\\/]/).map(encodeURIComponent).join('/');
  const region = line === undefined ? undefined : { startLine: line, startColumn: column };
  return [{ physicalLocation: { artifactLocation: { uri }, region } }];
}

export function reportAsSarif({ checks, findings }: Report, rules: readonly Rule[]): object {
  const fired = rules.filter((rule) => findings.some((finding) => finding.rule === rule.id));
  const driver = {
    name: 'gcr',
    version,
    rules: fired.map(({ id, summary, reason, guideline }) => ({
      id,
      shortDescription: { text: summary },
      fullDescription: { text: reason },
      helpUri: guideline,
    })),
  };
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    level: finding.severity,
    message: { text: `${finding.message}\n${finding.hint}` },
    locations: locationsOf(finding),
    properties: { commit: finding.commit, fixable: finding.fixable },
  }));
  const toolExecutionNotifications = checks
    .filter((check) => check.reason && !check.byChoice)
    .map((check) => ({ level: 'warning', message: { text: `not checked (${check.id}): ${check.reason}` } }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, invocations: [{ executionSuccessful: true, toolExecutionNotifications }], results }],
  };
}
