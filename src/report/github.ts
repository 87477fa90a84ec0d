import { type Diagnostic, formatPlace, type Severity } from '../plan/diagnostic.ts';
import type { FindingsReport } from './findings-report.ts';
import { firstPlaces } from './first-places.ts';

const COMMANDS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'notice' };

/** Workflow commands, one a line, which GitHub Actions shows as annotations. */
export function formatGithub({ findings }: Pick<FindingsReport, 'findings'>): string {
  return findings.map(annotation).join('');
}

function annotation(finding: Diagnostic): string {
  const { file, line, column, endLine = line, endColumn, code, severity, message, related, hint } = finding;
  // GitHub takes columns only for an annotation within one line.
  const span = endLine === line ? { col: column, endLine, endColumn: endColumn ?? column } : { endLine };
  const properties = Object.entries({ file, line, ...span, title: `regraft: ${code}` })
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`)
    .join(',');
  const lines = [
    message,
    ...firstPlaces(related.map((place) => `${formatPlace(place)}: ${place.message}`)),
    ...(hint ? [hint] : []),
  ];
  return `::${COMMANDS[severity]} ${properties}::${lines.join('\n').replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
