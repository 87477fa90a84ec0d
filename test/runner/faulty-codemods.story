[file regraft.config.yaml]
limits: { secondsPerFile: 1, workerMemoryMb: 64 }
[file src/a.js]
pay(1);
[file src/b.js]
pay('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa');
[file faulty.mjs]
const faults = {
  throws: () => { throw 'no luck'; },
  spins: () => { for (;;); },
  waits: () => new Promise(() => {}),
  exits: () => process.exit(0),
  hoards: () => { for (const all = []; ; ) all.push(new Array(1e5).fill(1)); },
  grows: () => { for (const all = []; ; ) all.push(all.length); },
  buffers: () => { for (const all = []; ; ) all.push(Buffer.alloc(1e6, 1)); },
  talks: () => { console.log('hello'); process.stdout.write('there'); },
};
export default {
  name: 'faulty',
  options: { fault: { type: 'string' } },
  rules: [{ match: 'pay($X)', replace: 'charge($X)' }],
  transform: (file, project) => file.path === 'src/b.js' && faults[project.options.fault](),
};

## one that throws or exits
exit2: regraft run -t faulty.mjs -o fault=throws
prints: faulty failed on src/b.js, so nothing was written: no luck
exit2: regraft run -t faulty.mjs -o fault=exits
prints: faulty failed on src/b.js
unchanged

## one that hangs
exit2: regraft run -t faulty.mjs -o fault=spins --jobs 1
prints: faulty failed on src/b.js, so nothing was written: it did not finish
exit2: regraft run -t faulty.mjs -o fault=waits
prints: it did not finish
unchanged

## one that fills its memory
run: sed -i 's/File: 1/File: 60/' regraft.config.yaml
exit2: regraft run -t faulty.mjs -o fault=hoards
prints: faulty failed on src/b.js, so nothing was written: it used more than 64 MB
exit2: regraft run -t faulty.mjs -o fault=grows
prints: it used more than 64 MB
exit2: regraft run -t faulty.mjs -o fault=buffers
prints: it used more than 64 MB
run: git diff --quiet src

## one that exits, stalls or leaves a timer running while it is loaded
exit2: echo 'process.exit(0);' > script.mjs && regraft run -t script.mjs
prints: script.mjs cannot be loaded: it calls process.exit()
exit2: echo 'await new Promise(() => {});' > script.mjs && regraft run -t script.mjs
prints: script.mjs cannot be loaded: a top-level `await` did not finish
run: echo 'setInterval(() => {}, 100); export default { name: "idle", transform() {} };' > script.mjs && regraft run -t script.mjs src

## a regular expression that never ends
exit2: regraft run -t slow.yaml
prints: slow failed on src/b.js
[file slow.yaml]
name: slow
rules: [{ match: pay($X), where: { X: { regex: '(a+)+b' } } }]

## what it prints stays out of the report
run: sed -i 's/File: 1/File: 60/' regraft.config.yaml
run: regraft run -t faulty.mjs -o fault=talks --format json 2> "$SCRATCH/err" | node -e 'JSON.parse(fs.readFileSync(0))' && grep -q hello "$SCRATCH/err"

## broken output is refused even where it looks like a file to skip
run: rm regraft.config.yaml && ln -s "$PROJECT/node_modules" .
exit1: printf '%s\n' 'module.exports = ({ source }) => `${source}f({ a: ?b });`;' > flow.cjs && regraft run -t flow.cjs src/a.js
prints: src/a.js:2:8 error syntax-error
run: git diff --quiet src
