import { lastingIds } from '../enforce/fingerprint.ts';
import type { Severity } from '../plan/diagnostic.ts';
import type { FindingsReport } from './findings-report.ts';

const SEVERITIES: Record<Severity, string> = { error: 'major', warning: 'minor', info: 'info' };

/** A GitLab Code Quality report. */
export function formatGitlab({ findings, snapshot }: FindingsReport): string {
  const ids = lastingIds(findings, snapshot);
  const issues = findings.map(({ code, message, severity, file, line, endLine = line }, index) => ({
    type: 'issue',
    check_name: code,
    description: message,
    severity: SEVERITIES[severity],
    fingerprint: ids[index],
    location: { path: file, lines: { begin: line, end: endLine } },
  }));
  return `${JSON.stringify(issues, null, 2)}\n`;
}
