[file list.js]
export const all = [];
[file a.js]
item('a');
[file b.js]
item('b');

## calls that edit one other file all take effect, in the order of their paths
run: regraft run -t collect.mjs --jobs 2
[file collect.mjs]
import { code } from 'regraft';
export default {
  name: 'collect',
  transform(file, project) {
    const [found] = file.match('item($X)');
    const list = project.file('list.js');
    if (found) list.insertAfter(list.program.body.at(-1), code`all.push(${file.text(found.captures.X)});`);
  },
};
[then list.js]
export const all = [];
all.push('a');
all.push('b');

## facts are gathered from the output of earlier codemods, then acted on once
run: regraft run -t first.yaml -t count.mjs
[file first.yaml]
name: first
rules: [{ match: item($X), replace: entry($X) }]
[file count.mjs]
export default {
  name: 'count',
  gather: (file) => file.match('entry($X)').length || undefined,
  act: (facts, project) => project.create('found.js', `export default '${[...facts.keys()]}';\n`),
};
[then found.js]
export default 'a.js,b.js';
