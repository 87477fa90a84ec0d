import { isComponentPath, isSourcePath } from '../../syntax/languages.ts';

const TYPED = ['.ts', '.tsx', '.d.ts'];
const PLAIN = ['.js', '.jsx'];
const RARE = ['.mjs', '.mts', '.cjs', '.cts', '.json', '.vue', '.svelte', '.node', '.coffee', '.mdx', '.gts', '.gjs'];
/** React Native and its like pick `a.ios.js` for `./a`. */
const PLATFORMS = ['.native', '.ios', '.android', '.web', '.windows', '.macos', '.browser'];

/** What TypeScript reads in place of a JavaScript file. */
const SOURCES: Readonly<Record<string, readonly string[]>> = {
  '.js': TYPED,
  '.jsx': ['.tsx', '.ts', '.d.ts'],
  '.mjs': ['.mts', '.d.mts'],
  '.cjs': ['.cts', '.d.cts'],
};

const ASSET =
  /\.(?:css|s[ac]ss|less|styl|p(?:ost)?css|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf|txt|mdx?|html?|ya?ml|toml|xml|csv|g(?:raph)?ql|wasm|node|glsl|wgsl|vert|frag|gl(?:b|tf)|hbs|pug|ejs)$/i;

export function isAssetPath(path: string): boolean {
  return ASSET.test(path);
}

export function extensionOf(path: string): string {
  return /\.[^./]+$/.exec(path)?.[0] ?? '';
}

/**
 * The files that a path written in a specifier may mean, in tiers: a tier is tried only if those before it hold
 * nothing. `typed` prefers what TypeScript would read to what would run.
 */
export function* filesMeantBy(path: string, typed: boolean, suffixes: readonly string[] = []): Generator<string[]> {
  const extension = extensionOf(path);
  const stem = path.slice(0, path.length - extension.length);
  const sources = SOURCES[extension];
  if (sources) {
    const compiled = sources.map((source) => stem + source);
    yield typed ? [...compiled, path] : [path, ...compiled];
    if (extension.startsWith('.js')) yield [stem + (extension === '.js' ? '.jsx' : '.js')];
  } else yield isComponentPath(path) ? [path, `${path}.d.ts`, `${stem}.d${extension}.ts`] : [path];
  yield (typed ? [...TYPED, ...PLAIN] : [...PLAIN, ...TYPED]).map((added) => path + added);
  if (/^\.[cm]?tsx?$/.test(extension)) yield [`${stem}.d${extension.replace('x', '')}`, `${stem}.tsx`];
  else if (extension && !sources) yield [`${stem}.d${extension}.ts`];
  if (isComponentPath(path) || isAssetPath(path)) return;
  if (!sources) yield RARE.map((added) => path + added);
  const variants = [...suffixes, ...PLATFORMS].map((suffix) => (sources ? stem : path) + suffix);
  yield variants.flatMap((variant) => [...TYPED, ...PLAIN].map((added) => variant + added));
}

/** The files that would have served for a path, as a file or as a folder, other than those for one platform. */
export function usualFilesMeantBy(path: string): string[] {
  if (isAssetPath(path)) return [path];
  const [exact = [], ...rest] = filesMeantBy(path, true);
  if (isSourcePath(path) || path.endsWith('.json')) return exact;
  const indexes = [...TYPED, ...PLAIN].map((added) => (path === '' ? `index${added}` : `${path}/index${added}`));
  return [...exact, ...rest.slice(0, -1).flat(), ...indexes];
}
