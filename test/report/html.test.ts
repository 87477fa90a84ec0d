import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { findingsOf } from '../../src/enforce/findings.ts';
import { groupChanges } from '../../src/report/html/groups.ts';
import { formatHtml } from '../../src/report/html/page.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { chargePlan, planOf } from '../support/plans.ts';

test.each([
  [
    'what is carried over is a hole, and so is a whole list',
    'pay(a.b); pay("x", 2); pay();',
    [/pay\(([^)]*)\)/, 'charge($1)'],
    ['2: pay($A) → charge($A)', '1: pay() → charge()'],
  ],
  [
    'operands that swap',
    'a.b === null; c[0] === null;',
    [/(\S+) === null/, 'null === $1'],
    ['2: $A === $B → $B === $A'],
  ],
  [
    'a number that never varies is no hole',
    'a[a.length - 1]; b[b.length - 1];',
    [/(\w)\[\w\.length - 1]/, '$1.at(-1)'],
    ['2: $A[$A.length - 1] → $A.at(-1)'],
  ],
  ['what is dropped is left out', 'log("a");\nlog(1, 2);\n', [/log\(.*\);/, ''], ['2: log(…) → ']],
  ['layout does not count', 'pay(a);\npay(\n  b,\n);', [/pay\(([^)]*)\)/, 'charge($1)'], ['2: pay($A) → charge($A)']],
])('in shapes, %s', (_, text, [pattern, replacement], expected) => {
  const [{ shapes }] = groupChanges(planOf({ 'a.js': text }, pattern, replacement));
  expect(shapes.map(({ before, after, sites }) => `${sites.length}: ${before} → ${after}`)).toEqual(expected);
});

const browser = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

test.skipIf(!browser)(
  'in a browser (needs chromium on the PATH), the page groups, filters and keeps text as text',
  async () => {
    const hostile = '</script></table><img src=x onerror="document.title=1"><script>document.title=1</script>';
    const files = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`src/f${i}.js`, `pay(${i});\n`]));
    files['<b>"odd".js'] = `pay(); // ${hostile}\n`;
    const plan = chargePlan(files);
    const place = { file: 'src/f1.js', line: 1, column: 1, related: [] };
    plan.diagnostics.push({ ...place, code: 'side-effect', codemod: 'charge', severity: 'error', message: hostile });
    const folder = mkdtempSync(join(tmpdir(), 'regraft-html-'));
    const url = pathToFileURL(join(folder, 'report.html'));
    writeFileSync(url, formatHtml({ plan, findings: findingsOf(plan), snapshot: memorySnapshot(files) }, false));

    const { chromium } = await import('playwright-core');
    const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
    const instance = await chromium.launch({ executablePath: browser, args });
    try {
      const page = await instance.newPage();
      const [requests, complaints] = [[], []];
      page.on('request', (request) => requests.push(request.url()));
      page
        .on('console', (message) => complaints.push(message.text()))
        .on('pageerror', (error) => complaints.push(error));
      await page.goto(url.href);
      const shown = () => page.locator('article:visible h3').allTextContents();

      expect(await page.title()).toBe('regraft: 61 changes in 61 files');
      expect(await page.locator('#totals li').allTextContents()).toEqual([
        '61 changes',
        '61 files',
        '2 shapes',
        '1 fix withheld',
        '0 other findings',
      ]);
      expect(await shown()).toEqual(['src/f1.js:1:1', 'src/f0.js:1:1', '<b>"odd".js:1:1']);
      expect(await page.locator('article p').textContent()).toBe(hostile);
      expect(await page.locator('td.new').last().textContent()).toBe(`charge(); // ${hostile}`);
      expect(await page.locator('img').count()).toBe(0);
      const [left, right] = await Promise.all(
        ['td.old', 'td.new'].map((cell) => page.locator(cell).first().boundingBox()),
      );
      expect([left.y === right.y, left.x < right.x]).toEqual([true, true]);

      await page.getByRole('button', { name: 'Show 50 of 59 more' }).click();
      expect(await shown()).toHaveLength(53);
      await page.getByLabel('Filter').fill('CHARGE f59');
      expect(await shown()).toEqual(['src/f59.js:1:1']);
      expect(await page.locator('output').textContent()).toBe('1 of 62');
      expect([requests, complaints]).toEqual([[url.href], []]);
    } finally {
      await instance.close();
      rmSync(folder, { recursive: true });
    }
  },
);
