import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { DocumentFile } from './document.ts';

/** The project's own copy comes first, and the one that the transform was published with, often an old one, last. */
export function locateJscodeshift(file: DocumentFile, root: string): string | undefined {
  for (const from of [join(process.cwd(), 'index.js'), join(root, 'index.js'), import.meta.url, file.path]) {
    try {
      return createRequire(from).resolve('jscodeshift');
    } catch {
      continue;
    }
  }
  return undefined;
}

/** jscodeshift removes Flow's annotations from a transform. This is the Babel plugin that it does so with. */
export function flowStripper(file: DocumentFile, root: string): unknown {
  const entry = locateJscodeshift(file, root);
  if (!entry) return undefined;
  const preset = createRequire(entry).resolve('@babel/preset-flow');
  return (createRequire(preset)('@babel/plugin-transform-flow-strip-types') as { default: unknown }).default;
}
