import { createHash } from 'node:crypto';
import { type Diagnostic, formatPlace } from '../../plan/diagnostic.ts';
import { groupBy } from '../../plan/group-by.ts';
import { readText, type Snapshot } from '../../snapshot/snapshot.ts';
import { Lines } from '../../text/lines.ts';
import type { FindingsReport } from '../findings-report.ts';
import type { Block, HunkLine } from '../hunks.ts';
import { counted } from '../paint.ts';
import { SCRIPT, STYLE } from './assets.ts';
import { groupChanges, type RuleGroup, type ShapeGroup, type Site } from './groups.ts';
import { type Markup, markup } from './markup.ts';

/** Shapes after these start closed, so that a page with hundreds can be scanned. */
const OPEN_SHAPES = 5;
const LONGEST_EXCERPT = 300;

/** One page that needs no other file and no network. */
export function formatHtml({ findings, plan, snapshot }: FindingsReport, written: boolean): string {
  const rules = groupChanges(plan);
  const diagnostics = findings.filter(({ rewrite }) => rewrite === undefined);
  const withheld = diagnostics.filter(isWithheld);
  const others = diagnostics.filter((diagnostic) => !isWithheld(diagnostic));
  const shapes = rules.flatMap((rule) => rule.shapes);
  const changes = shapes.reduce((sum, { sites }) => sum + sites.length, 0);
  const total = (count: number, noun: string, plural: string, alarming = false): Markup =>
    markup`<li class="${alarming && count > 0 && 'alarm'}"><b>${count.toLocaleString('en')}</b> ${count === 1 ? noun : plural}</li>`;
  const allowed = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;
  const excerptOf = excerpts(snapshot);
  const status =
    changes === 0 ? 'Nothing to change.' : written ? 'These changes were written.' : 'Nothing was written.';
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${allowed(STYLE)}; script-src ${allowed(SCRIPT)}">
<title>regraft: ${counted(changes, 'change')} in ${counted(plan.changes.length, 'file')}</title>
<style>${{ html: STYLE }}</style>
</head>
<body>
<header>
<h1>regraft report <small>${status}</small></h1>
<ul id="totals">${[
    total(changes, 'change', 'changes'),
    total(plan.changes.length, 'file', 'files'),
    total(shapes.length, 'shape', 'shapes'),
    total(withheld.length, 'fix withheld', 'fixes withheld', true),
    total(
      others.length,
      'other finding',
      'other findings',
      others.some(({ severity }) => severity === 'error'),
    ),
  ]}</ul>
</header>
<nav><input id="filter" type="search" placeholder="Filter by path, codemod or code" aria-label="Filter" autocomplete="off"><output id="shown" for="filter"></output></nav>
<main>
${diagnosticSection('Withheld fixes', 'These places match, but were left for you to change.', withheld, excerptOf)}
${diagnosticSection('Findings', '', others, excerptOf)}
${rules.map(ruleSection)}
</main>
<script>${{ html: SCRIPT }}</script>
</body>
</html>
`.html;
}

/** A codemod's own findings have its name for a code. Under any other code, regraft stopped its fix. */
function isWithheld({ code, codemod }: Diagnostic): boolean {
  return codemod !== undefined && code !== codemod;
}

function ruleSection({ codemod, message, shapes }: RuleGroup): Markup {
  const sites = shapes.flatMap((shape) => shape.sites);
  return markup`<section data-terms="${codemod} ${message}">
<h2>${codemod} <small>${counted(sites.length, 'change')} in ${filesOf(sites)}</small></h2>
${message !== codemod && message !== '' && markup`<p>${prose(message)}</p>`}
${shapes.map(shapeGroup)}</section>\n`;
}

function shapeGroup({ before, after, sites }: ShapeGroup, index: number): Markup {
  const side = (code: string): Markup => (code ? markup`<code title="${code}">${code}</code>` : markup`<i>nothing</i>`);
  const title = markup`${side(before)}<span class="arrow">→</span>${side(after)}<small>${filesOf(sites)}</small>`;
  return group(title, sites.map(siteCard), 1, index < OPEN_SHAPES);
}

/** The first few items stand for all; the script shows more on demand. */
function group(title: Markup, items: Markup[], sample: number, open: boolean): Markup {
  return markup`<details class="group" data-sample="${sample}"${open && markup` open`}><summary><span class="count">${items.length.toLocaleString('en')}</span>${title}</summary>
${items}<button type="button" hidden></button></details>\n`;
}

function siteCard({ heading, hunks }: Site): Markup {
  const bodies = hunks.map((hunk) => markup`<tbody>${hunk.map(blockRows)}`);
  return markup`<article><h3>${heading}</h3><table><col class="n"><col><col class="n"><col>${bodies}</table></article>\n`;
}

function blockRows({ changed, before, after }: Block): Markup[] {
  const cells = (line: HunkLine | undefined, side: 'old' | 'new'): Markup => {
    if (!line) return markup`<th><td class="none">`;
    const code = line.segments.map(({ text, changed: marked }) => {
      if (!marked) return text;
      return side === 'old' ? markup`<del>${text}</del>` : markup`<ins>${text}</ins>`;
    });
    return markup`<th>${line.number}<td${changed && markup` class="${side}"`}>${code}`;
  };
  const length = Math.max(before.length, after.length);
  return Array.from({ length }, (_, row) => markup`<tr>${cells(before[row], 'old')}${cells(after[row], 'new')}`);
}

function diagnosticSection(
  title: string,
  lead: string,
  diagnostics: readonly Diagnostic[],
  excerptOf: (diagnostic: Diagnostic) => string,
): Markup | false {
  const card = (diagnostic: Diagnostic): Markup => {
    const { message, related, hint } = diagnostic;
    const excerpt = excerptOf(diagnostic);
    return markup`<article><h3>${formatPlace(diagnostic)}</h3><p>${prose(message)}</p>${excerpt !== '' && markup`<pre>${excerpt}</pre>`}${related.map(
      (place) => markup`<p class="aside">${formatPlace(place)}: ${prose(place.message)}</p>`,
    )}${hint !== undefined && markup`<p class="aside">${prose(hint)}</p>`}</article>\n`;
  };
  const groups = [
    ...groupBy(diagnostics, ({ code, codemod, severity }) => [code, codemod, severity].join('\0')).values(),
  ].map((alike) => {
    const { code, codemod, severity } = alike[0]!;
    const by = codemod !== undefined && codemod !== code && markup` <span>in ${codemod}</span>`;
    const name = markup`<code>${code}</code>${by} <span class="${severity}">${severity}</span><small>${filesOf(alike)}</small>`;
    return group(name, alike.map(card), 3, true);
  });
  return (
    groups.length > 0 &&
    markup`<section data-terms="${title}"><h2>${title}</h2>${lead !== '' && markup`<p>${lead}</p>`}\n${groups}</section>`
  );
}

/** A message, with what it has in backticks set as code. */
function prose(message: string): (Markup | string)[] {
  return message.split(/`([^`\n]+)`/).map((piece, index) => (index % 2 === 1 ? markup`<code>${piece}</code>` : piece));
}

function excerpts(snapshot: Snapshot): (diagnostic: Diagnostic) => string {
  const files = new Map<string, Lines>();
  return ({ file, line, column, excerpt }) => {
    if (excerpt === undefined && !files.has(file)) files.set(file, new Lines(readText(snapshot, file)?.text ?? ''));
    const text = excerpt ?? files.get(file)!.text(line);
    const start = text.length > LONGEST_EXCERPT ? Math.max(0, column - LONGEST_EXCERPT / 3) : 0;
    return text.slice(start, start + LONGEST_EXCERPT).trim();
  };
}

function filesOf(places: readonly { file: string }[]): string {
  return counted(new Set(places.map(({ file }) => file)).size, 'file');
}
