import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: { index: 'src/index.ts', testing: 'src/testing.ts', cli: 'src/cli/main.ts', worker: 'src/runner/worker.ts' },
  alias: { regraft: fileURLToPath(new URL('src/index.ts', import.meta.url)) },
  target: 'node20.19',
  fixedExtension: false,
  dts: { oxc: true },
  logLevel: 'warn',
});
