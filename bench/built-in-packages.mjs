// Packages that have what the corpus lacks: CommonJS, `var` and barrels. `probe` uses the package at `entry`, and must
// give the same before and after a codemod. One without an entry is TypeScript, and is compiled instead.
export const PACKAGES = [
  {
    name: 'commander',
    version: '12.1.0',
    entry: 'index.js',
    probe: ({ Command }) => {
      const program = new Command('shop').option('-n, --count <n>', 'how many', Number).argument('<item>');
      return [program.parse(['-n', '2', 'tea'], { from: 'user' }).opts(), program.helpInformation()];
    },
  },
  {
    name: 'js-yaml',
    version: '3.14.1',
    entry: 'index.js',
    probe: (yaml) =>
      yaml.safeDump(yaml.safeLoad('a: &x [1, 0x1f, ~, 2001-12-14]\nb: *x\nc: |\n  text\nd: !!binary aGk=')),
  },
  {
    name: 'ramda',
    version: '0.30.1',
    keep: ['src'],
    entry: 'src/index.js',
    probe: (R) => [
      Object.keys(R).sort(),
      R.pipe(R.range(0), R.map(R.multiply(3)), R.groupBy(R.modulo(R.__, 2)), R.toString)(9),
      R.into([], R.compose(R.uniq, R.take(2)), [{ a: 1 }, { a: 1 }, { a: 2 }]),
    ],
  },
  {
    name: 'ws',
    version: '8.18.0',
    entry: 'index.js',
    probe: ({ Receiver, Sender }) => {
      const messages = [];
      const receiver = new Receiver().on('message', (data) => messages.push(String(data)));
      receiver.write(Buffer.concat(Sender.frame(Buffer.from('hello'), { fin: true, opcode: 1 })));
      return messages;
    },
  },
  {
    name: '@sinclair/typebox',
    version: '0.34.41',
    keep: ['build/esm'],
    entry: 'build/esm/index.mjs',
    probe: ({ Type }) => [
      Object.keys(Type),
      Type.Partial(
        Type.Composite([Type.Object({ a: Type.TemplateLiteral('${a|b}c') }), Type.Object({ b: Type.Any() })]),
      ),
    ],
  },
  { name: '@tanstack/table-core', version: '8.21.3', keep: ['src'] },
  { name: 'immer', version: '10.1.1', keep: ['src'] },
];
