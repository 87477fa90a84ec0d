// Breaks real code in seeded ways, and compares what `regraft check --changed` says with what the compiler says.
// `node bench/check-accuracy.mjs [count] [seed]`, after `npm run build`. Exits 1 on any disagreement.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { commitAll, fetchPackage, WORK } from './corpus.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const TSC = fileURLToPath(new URL('../node_modules/typescript-7/bin/tsc', import.meta.url));
const [count = 200, seed = 1] = process.argv.slice(2).map(Number);

/** rxjs has named imports and barrels; zod has namespaces, stars and default exports. */
const PACKAGES = [
  { name: 'rxjs', version: '7.8.2', share: 0.75, leftOut: /\.js$|tsconfig/ },
  { name: 'zod', version: '4.6.7', share: 0.25, leftOut: /[\\/](?:tests|benchmarks)$/ },
];
const OPTIONS = {
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  module: 'preserve',
  target: 'es2022',
  types: [],
  noErrorTruncation: true,
};

/** The compiler's errors that say that a module, an export or a declaration is missing, or is of the wrong kind. */
const LINK_ERRORS = new Set([
  1192, 1361, 1362, 2305, 2306, 2307, 2459, 2460, 2613, 2614, 2689, 2693, 2694, 2708, 2724, 2749, 2882,
]);
const UNBOUND_ERRORS = new Set([2304, 2503, 2552]);
const isLinkError = ({ code, message }) =>
  LINK_ERRORS.has(code) ||
  UNBOUND_ERRORS.has(code) ||
  ([2339, 2551].includes(code) && /on type 'typeof import\("[^"]*"[^)]*\)'/.test(message));

let state = seed;
function pick(items) {
  state = (Math.imul(state, 1103515245) + 12345) >>> 0;
  return items[Math.floor((state / 2 ** 32) * items.length)];
}

/** The exported declarations of a file by name, and the items of its export lists. */
function exportsIn(text) {
  const declared = new Map();
  const listed = [];
  for (const statement of ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true).statements) {
    if (ts.isExportDeclaration(statement)) listed.push(...(statement.exportClause?.elements ?? [statement]));
    if (ts.isExportAssignment(statement)) listed.push(statement);
    const modifiers = (statement.modifiers ?? []).filter((modifier) => /^(?:export|default)$/.test(modifier.getText()));
    const name = statement.name ?? statement.declarationList?.declarations[0].name;
    if (modifiers.length === 0 || !name || !ts.isIdentifier(name)) continue;
    declared.set(name.text, [...(declared.get(name.text) ?? []), { statement, modifiers, name }]);
  }
  return { declared: [...declared.values()], listed };
}

/** Replaces nodes and keeps every line where it was, so that old errors can be known by their lines. */
function rewrite(path, text, replacements) {
  for (const [node, code] of replacements.sort(([a], [b]) => b.end - a.end)) {
    const end = node.end + (ts.isExportSpecifier(node) ? (/^\s*,/.exec(text.slice(node.end))?.[0].length ?? 0) : 0);
    text =
      text.slice(0, node.getStart()) + code + text.slice(node.getStart(), end).replace(/[^\n]/g, '') + text.slice(end);
  }
  writeFileSync(path, text);
  return true;
}

const isValue = ({ statement }) => !ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement);

/** Each gives false if the file has nothing to break in its way. */
const BREAKAGES = {
  'export removed'(path, text) {
    const { declared, listed } = exportsIn(text);
    const chosen = pick([...declared, ...listed]);
    if (!chosen) return false;
    return rewrite(
      path,
      text,
      Array.isArray(chosen) ? chosen.flatMap(({ modifiers }) => modifiers.map((node) => [node, ''])) : [[chosen, '']],
    );
  },
  'export renamed'(path, text) {
    const chosen = pick(exportsIn(text).declared);
    return (
      !!chosen &&
      rewrite(
        path,
        text,
        chosen.map(({ name }) => [name, `${name.text}Renamed`]),
      )
    );
  },
  'file deleted'(path) {
    rmSync(path);
    return true;
  },
  'file moved'(path) {
    mkdirSync(join(dirname(path), 'moved'));
    renameSync(path, join(dirname(path), 'moved', basename(path)));
    return true;
  },
  'value turned into a type'(path, text) {
    const chosen = pick(exportsIn(text).declared.filter((declarations) => declarations.some(isValue)));
    if (!chosen) return false;
    const hasType = !chosen.every(isValue);
    const replacement = ({ modifiers, name }) =>
      `${modifiers.map((node) => node.getText()).join(' ')} interface ${name.text} {}`;
    return rewrite(
      path,
      text,
      chosen.filter(isValue).map((each, index) => [each.statement, index > 0 || hasType ? '' : replacement(each)]),
    );
  },
};

function compilerErrors(cwd) {
  const { stdout } = spawnSync(process.execPath, [TSC, '--pretty', 'false', '--singleThreaded'], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error TS(\d+): (.*)/gm)].map(([, file, line, code, message]) => ({
    file,
    line: Number(line),
    code: Number(code),
    message,
  }));
}

function regraftErrors(cwd) {
  const { stdout } = spawnSync(process.execPath, [CLI, 'check', '--changed', '--format', 'json'], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const { diagnostics, error } = JSON.parse(stdout);
  if (error) throw new Error(error.message);
  return diagnostics;
}

function prepare({ name, version, leftOut }) {
  const root = join(WORK, 'check-accuracy', name);
  rmSync(root, { recursive: true, force: true });
  cpSync(join(fetchPackage(name, version), 'src'), join(root, 'src'), {
    recursive: true,
    filter: (path) => !leftOut.test(path),
  });
  writeFileSync(join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions: OPTIONS }));
  commitAll(root);
  return root;
}

const lineOf = ({ file, line }) => `${file}:${line}`;
const kinds = Object.keys(BREAKAGES);
const rows = Object.fromEntries(
  [...kinds, 'all'].map((kind) => [kind, { breakages: 0, harmful: 0, compiler: 0, missed: 0, regraft: 0, denied: 0 }]),
);

for (const source of PACKAGES) {
  const root = prepare(source);
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' });
  const files = git('ls-files', '*.ts').trim().split('\n');
  // A file is broken as often as it has exports, or zod's many locales would crowd out its core.
  const weighted = files.flatMap((file) =>
    Array(Math.min(12, readFileSync(join(root, file), 'utf8').split('\nexport').length)).fill(file),
  );
  const keyOf = (error) => `${lineOf(error).replace('/moved/', '/')} ${error.code}`;
  const old = new Set(compilerErrors(root).map(keyOf));

  for (let done = 0; done < Math.round(count * source.share);) {
    const [kind, file] = [kinds[done % kinds.length], pick(weighted)];
    if (!BREAKAGES[kind](join(root, file), readFileSync(join(root, file), 'utf8'))) continue;
    if (++done % 10 === 0) console.error(`${source.name}: ${done}`);
    const errors = compilerErrors(root).filter((error) => !old.has(keyOf(error)));
    const alarms = regraftErrors(root);
    git('checkout', '-q', '.');
    git('clean', '-fdq');

    // A broken `export *` is one error, which lists the places that lose a name through it.
    const places = alarms.flatMap((alarm) => [
      alarm,
      ...alarm.related.filter(({ message }) => alarm.code === 'unresolved-module' && message.includes('` came from ')),
    ]);
    const [errorLines, alarmLines] = [new Set(errors.map(lineOf)), new Set(places.map(lineOf))];
    // regraft reports a name that has lost its declaration once in a file, and the compiler at every use.
    const isToldOnce = (error) =>
      UNBOUND_ERRORS.has(error.code) &&
      alarms.some(
        ({ code, file: path, message }) =>
          code === 'unbound-name' && path === error.file && message.split('`')[1] === error.message.split("'")[1],
      );
    const wanted = errors.filter(isLinkError);
    const missed = wanted.filter((error) => !alarmLines.has(lineOf(error)) && !isToldOnce(error));
    const denied = places.filter((place) => !errorLines.has(lineOf(place)));
    for (const [verdict, found] of Object.entries({ missed, denied })) {
      for (const each of found.slice(0, 3))
        console.log(
          `${source.name}, ${kind} in ${file}: ${verdict} ${lineOf(each)} ${each.code ?? 'related'} ${each.message}`,
        );
    }
    const counts = {
      breakages: 1,
      harmful: Number(wanted.length > 0),
      compiler: wanted.length,
      missed: missed.length,
      regraft: places.length,
      denied: denied.length,
    };
    for (const [column, number] of Object.entries(counts)) for (const row of [kind, 'all']) rows[row][column] += number;
  }
}

console.table(rows);
process.exitCode = rows.all.missed + rows.all.denied > 0 ? 1 : 0;
