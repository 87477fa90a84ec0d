import { type Codemod, defineCodemod } from 'regraft';
import { convert } from './commonjs/convert.ts';
import { decide } from './commonjs/decide.ts';
import { readModule } from './commonjs/read-module.ts';

const codemod: Codemod = defineCodemod({
  name: 'commonjs-to-esm',
  description:
    'Turns `require` and `module.exports` into `import` and `export`, in clients too, and says what must stay.',
  message: 'This module can be an ES module.',
  gather: (file): unknown => !!readModule(file) || undefined,
  act(facts, project) {
    const decision = decide(project, facts.keys());
    for (const [path, { node, reason }] of decision.obstacles) {
      project.file(path).report(node, `Left as CommonJS: ${reason}.`, { severity: 'info' });
    }
    // No module's conversion is right without those of its clients, so they are all one change.
    convert(project, decision);
  },
  examples: [
    {
      before: {
        'package.json': '{\n  "name": "shop"\n}\n',
        'rate.js': "'use strict';\nmodule.exports = () => 2;\n",
        'lib/index.js':
          "const rate = require('../rate');\nconst base = 1;\nmodule.exports = { base, fee: () => base * rate() };\n",
        'main.js':
          "const { join } = require('node:path');\nconst lib = require('./lib');\nconsole.log(lib.fee(), join(__dirname, 'a'));\n",
      },
      after: {
        'package.json': '{\n  "type": "module",\n  "name": "shop"\n}\n',
        'rate.js': 'export default () => 2;\n',
        'lib/index.js':
          "import rate from '../rate.js';\nconst base = 1;\nexport const fee = () => base * rate();\nexport { base };\n",
        'main.js':
          "import { join } from 'node:path';\nimport * as lib from './lib/index.js';\nconsole.log(lib.fee(), join(import.meta.dirname, 'a'));\n",
      },
    },
    {
      name: 'a .cjs file is renamed',
      before: {
        'a.cjs': 'exports.a = 1;\nexports.b = () => exports.a;\n',
        'use.mjs': "import a from './a.cjs';\nuse(a.b);\n",
      },
      after: {
        'a.cjs': null,
        'a.mjs': 'export const a = 1;\nexport const b = () => a;\n',
        'use.mjs': "import * as a from './a.mjs';\nuse(a.b);\n",
      },
    },
    {
      name: 'a require inside a statement',
      before: {
        'a.js': 'module.exports = class {};\n',
        'index.js': "module.exports = { A: require('./a'), log: require('debug')('a') };\n",
      },
      after: {
        'a.js': 'export default class {}\n',
        'index.js':
          "import a from './a.js';\nimport debug from 'debug';\nexport const A = a;\nexport const log = debug('a');\n",
      },
    },
    {
      name: 'a client that loads it later',
      before: { 'a.js': 'exports.a = 1;\n', 'use.js': "setUp();\nconst { a } = require('./a');\n" },
      reports: ['commonjs-to-esm', 'commonjs-to-esm'],
    },
  ],
});
export default codemod;
