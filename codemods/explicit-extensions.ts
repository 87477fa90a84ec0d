import { type Codemod, defineCodemod, type Project } from 'regraft';
import { isRelative, respecify, specifiersOf } from './parts/specifiers.ts';

/** React Native and some bundlers choose among `a.ios.js`, `a.web.js` and `a.js`, but only for a specifier without extension. */
const PLATFORMS = ['ios', 'android', 'native', 'web'];

const codemod: Codemod = defineCodemod({
  name: 'explicit-extensions',
  description: "Adds the extension, and `/index`, to relative imports, as Node's ES modules need.",
  transform(file, project) {
    for (const specifier of specifiersOf(file)) {
      const { text, literal, owner } = specifier;
      if (!isRelative(text) || owner.type === 'CallExpression' || owner.type === 'TSExternalModuleReference') continue;
      const explicit = withExtension(project, file.path, text);
      if (explicit) file.report(literal, `Write \`${explicit}\`.`, { fix: () => respecify(file, specifier, explicit) });
    }
  },
  examples: [
    {
      before: {
        'a.ts': "export * from './b';\nexport const c = import('./c');",
        'b.ts': 'export {};',
        'c/index.jsx': 'export {};',
      },
      after: { 'a.ts': "export * from './b.js';\nexport const c = import('./c/index.jsx');" },
    },
    { name: 'a file for each platform', before: { 'a.js': "import './b';", 'b.js': '', 'b.ios.js': '' } },
  ],
});
export default codemod;

function withExtension(project: Project, importer: string, specifier: string): string | undefined {
  const target = project.resolve(specifier, importer);
  const [, stem, declaration, extension] = /^(.*?)(\.d)?\.([cm]?[jt]s|[jt]sx|vue|svelte)$/.exec(target ?? '') ?? [];
  if (stem === undefined || extension === undefined || /[?#]/.test(specifier)) return undefined;
  const options = project.compilerOptions(importer);
  const hasVariant = PLATFORMS.some((platform) =>
    ['js', 'jsx', 'ts', 'tsx'].some((kind) => project.has(`${stem}.${platform}.${kind}`)),
  );
  if (hasVariant || options['moduleSuffixes']) return undefined;

  const keepsTs = !declaration && (options['allowImportingTsExtensions'] || options['rewriteRelativeImportExtensions']);
  const emitted = extension === 'tsx' && options['jsx'] === 'preserve' ? 'jsx' : extension.replace(/tsx?$/, 'js');
  const name = stem.slice(stem.lastIndexOf('/') + 1);
  const written = specifier.slice(specifier.lastIndexOf('/') + 1);
  if (/\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/.test(written) && written.replace(/\.\w+$/, '') === name) return undefined;
  const base = written === name ? specifier : `${specifier.replace(/\/$/, '')}/${name}`;
  const explicit = `${base}.${keepsTs ? extension : emitted}`;
  // A folder's `package.json` may lead elsewhere, and `a.js` may lie beside `a.ts`.
  return project.resolve(explicit, importer) === target ? explicit : undefined;
}
