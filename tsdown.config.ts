import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';
import { asCacheableScript, milestones, nativeBase64, parserStaysHome } from './scripts/bundle.mjs';

const shared = {
  alias: { regraft: fileURLToPath(new URL('src/index.ts', import.meta.url)) },
  target: 'node20.19',
  logLevel: 'warn',
  checks: { legacyCjs: false, pluginTimings: false },
  dts: false,
} as const;

const launcher = { ...shared, format: 'cjs', define: { BUILD_ID: `'${randomBytes(6).toString('hex')}'` } } as const;

export default defineConfig([
  { ...shared, entry: ['src/index.ts', 'src/testing.ts'], fixedExtension: false, dts: { oxc: true } },
  {
    ...shared,
    entry: 'src/launch/program.ts',
    format: 'cjs',
    deps: { alwaysBundle: (id) => !/^(?:jiti|husky|node:.*)$/.test(id), onlyBundle: false },
    // Under the `module` condition, the parser would bring two megabytes of WebAssembly.
    inputOptions: { resolve: { conditionNames: ['node', 'import', 'default'] } },
    outputOptions: { codeSplitting: false, comments: false },
    plugins: [parserStaysHome, nativeBase64, milestones, asCacheableScript],
  },
  // Built apart, so that each is one file.
  { ...launcher, entry: 'src/launch/cli.ts' },
  { ...launcher, entry: 'src/launch/worker.ts' },
]);
