// Build plugins that make the command into one script, which `src/launch` runs from V8's code cache.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, walk } from 'yuku';

const BEYOND_ASCII = /[^\0-\x7f]/g; // oxlint-disable-line no-control-regex

/** The parser looks for its native code from its own files, which a package manager may keep out of regraft's reach. */
export const parserStaysHome = {
  name: 'parser-stays-home',
  transform(code, id) {
    const inside = /node_modules\/yuku\/(.*)/.exec(id.replaceAll('\\', '/'))?.[1];
    if (!inside || !code.includes('import.meta.url')) return undefined;
    return code.replaceAll('import.meta.url', `__fileOfPackage('yuku', '${inside}')`);
  },
};

/** The parser unpacks its Unicode tables at every start, in a loop that Node can do natively. */
export const nativeBase64 = {
  name: 'native-base64',
  transform(code, id) {
    if (!id.replaceAll('\\', '/').endsWith('node_modules/yuku/dist/shared/utils.js')) return undefined;
    const head = 'function decodeBase64(text) {';
    if (!code.includes(head)) throw new Error(`The parser no longer has ${head}`);
    return code.replace(head, `${head} return Buffer.from(text, 'base64');`);
  },
};

/** The modules that begin the paths whose speed matters most. `src/launch/code-cache.ts` has room for four. */
const MILESTONES = ['pattern/apply-rules.ts', 'git/write-plan.ts', 'runner/scout-file.ts'];

/** Has each of those modules tell the code cache that it has been evaluated. */
export const milestones = {
  name: 'milestones',
  transform(code, id) {
    const index = MILESTONES.findIndex((path) => id.replaceAll('\\', '/').endsWith(`/src/${path}`));
    return index === -1 ? undefined : `${code}\n__reached[${index}] = 1;`;
  },
};

/** Makes the bundle a function expression in ASCII, which is the cheapest text to load. */
export const asCacheableScript = {
  name: 'as-cacheable-script',
  generateBundle(_, { 'program.cjs': chunk }) {
    const { code } = chunk;
    const imports = [];
    walk(parse(code, { sourceType: 'commonjs' }).program, {
      ImportExpression: ({ start }) => void imports.push(start),
      TaggedTemplateExpression: ({ tag, quasi }) => {
        if (tag.property?.name !== 'raw') return;
        const raw = quasi.quasis.map(({ value }) => value.raw).join('');
        if (raw.match(BEYOND_ASCII)) throw new Error(`A raw string would change when escaped: ${raw}`);
      },
    });
    const pieces = [0, ...imports].map((start, index) => code.slice(start, imports[index]));
    const escaped = pieces
      .join('__')
      .replace(BEYOND_ASCII, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
    chunk.code = `(function (exports, require, __filename, __import, __fileOfPackage, __reached) {'use strict';${escaped}\n})`;
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES', source: licensesOf(chunk.moduleIds) });
  },
};

function licensesOf(moduleIds) {
  const folders = moduleIds.flatMap((id) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license, homepage = '' } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license}) ${homepage}\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return ['program.cjs holds code of these packages.\n', ...notices].join(`\n${'-'.repeat(80)}\n`);
}
