import { builtinModules } from 'node:module';
import { type Codemod, defineCodemod, type Project } from 'regraft';
import { respecify, specifiersOf } from './parts/specifiers.ts';

const BUILT_IN = new Set(builtinModules.filter((name) => !name.startsWith('node:')));

const codemod: Codemod = defineCodemod({
  name: 'node-protocol',
  description: "Writes Node's own modules with `node:`, unless the name is a dependency, an alias or a browser shim.",
  transform(file, project) {
    for (const specifier of specifiersOf(file)) {
      const { text, literal } = specifier;
      if (!BUILT_IN.has(text) || project.resolve(text, file.path) || isReplaced(project, file.path, text)) continue;
      file.report(literal, `Write \`node:${text}\`.`, { fix: () => respecify(file, specifier, `node:${text}`) });
    }
  },
  examples: [
    {
      before: "import fs from 'fs/promises';\nconst os = require(\"os\"), own = (require) => require('path');",
      after: "import fs from 'node:fs/promises';\nconst os = require(\"node:os\"), own = (require) => require('path');",
    },
    {
      name: 'a package of the same name',
      before: { 'package.json': '{ "dependencies": { "buffer": "6" } }', 'a.js': "import { Buffer } from 'buffer';" },
    },
  ],
});
export default codemod;

/** A bundler takes `buffer` from the package of that name, but `node:buffer` from nowhere. */
function isReplaced(project: Project, path: string, specifier: string): boolean {
  const manifest = project.packageOf(path)?.manifest ?? {};
  return ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies', 'browser'].some((field) =>
    Object.hasOwn(Object(manifest[field]), specifier.split('/')[0]!),
  );
}
