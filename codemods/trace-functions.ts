import {
  code,
  type Codemod,
  defineCodemod,
  type File,
  type FunctionNode,
  isNode,
  type Node,
  type Project,
} from 'regraft';

const codemod: Codemod<{ call: string; from: string }> = defineCodemod({
  name: 'trace-functions',
  description: 'Adds a call with the function’s name and line at the head of each body.',
  idempotent: false,
  options: {
    call: { default: 'console.log', description: 'What to call: a global, or an export of `from`.' },
    from: { default: '', description: 'The package or the file, from the root, that exports it.' },
  },
  transform(file, project) {
    const { call, from } = project.options;
    const [root = call] = call.split('.');
    // A tracer that traced itself would never return.
    if (from && isNeededBy(project, from.replace(/^\.\//, ''), file.path)) return;
    const pinned = linesUnderDirectives(file);
    for (const node of file.find(['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'])) {
      const { body } = node;
      if (!body || isAsmJs(file, body)) continue;
      const name = nameOf(file, node);
      file.report(node, `Trace ${name}.`, {
        fix() {
          const inside = file.children(body)[0] ?? body;
          const tracer = from ? file.imports.add({ from, name: root }, { at: inside }) : globalAt(file, root, inside);
          const { line } = file.place(node);
          const trace = `${tracer}${call.slice(root.length)}(${JSON.stringify(name)}, ${line});`;
          const isPinned = pinned.has(file.place(body).line);
          if (isPinned && body.type !== 'BlockStatement') file.replace(body, code`{ ${trace} return ${body}; }`);
          else if (isPinned && file.text(body) === '{}') file.replace(body, `{ ${trace} }`);
          else file.prependToBody(node, trace);
        },
      });
    }
  },
  examples: [
    {
      before: "export function pay(sum) {\n  'use server';\n  return [sum].map((n) => n * 2);\n}\n",
      after:
        "export function pay(sum) {\n  'use server';\n  console.log('pay', 1);\n  return [sum].map((n) => {\n    console.log('<anonymous>', 3);\n    return n * 2;\n  });\n}\n",
    },
    {
      before: 'class Log {\n  write(console) {\n    console.write("a");\n  }\n}\n',
      after:
        'class Log {\n  write(console) {\n    globalThis.console.log("Log.write", 2);\n    console.write("a");\n  }\n}\n',
    },
    {
      name: 'code stays on the line that a directive covers',
      before: "// @ts-expect-error\nuse('a', (a) => (b) => a + b, () => {}, wrong);\n",
      after:
        "// @ts-expect-error\nuse('a', (a) => { console.log('<anonymous>', 2); return (b) => { console.log('<anonymous>', 2); return a + b; }; }, () => { console.log('<anonymous>', 2); }, wrong);\n",
    },
  ],
});
export default codemod;

/** A comment such as `@ts-expect-error` covers one line, so no code may leave that line. */
function linesUnderDirectives(file: File): Set<number> {
  return new Set(
    file.comments.all().flatMap((comment) => {
      if (/@ts-(?:expect-error|ignore)|-disable-next-line/.test(comment.value)) return file.place(comment).endLine + 1;
      return comment.value.includes('-disable-line') ? file.place(comment).line : [];
    }),
  );
}

function isNeededBy(project: Project, tracer: string, path: string): boolean {
  const needed = new Set(project.has(tracer) ? [tracer] : []);
  for (const module of needed) for (const server of project.servers(module)) needed.add(server);
  return needed.has(path);
}

/** A call would make the whole asm.js module invalid. */
function isAsmJs(file: File, body: Node): boolean {
  if (!file.source.includes('use asm')) return false;
  return [body, ...file.ancestors(body)].some(
    (block) =>
      block.type === 'BlockStatement' &&
      block.body.some((first) => 'directive' in first && first.directive === 'use asm'),
  );
}

function globalAt(file: File, name: string, at: Node): string {
  const local = file.names.lookup(name, at);
  if (!local) return name;
  if (file.names.lookup('globalThis', at))
    file.refuse(local.identifiers[0]!, `This hides the global \`${name}\`.`, { code: 'capture' });
  return `globalThis.${name}`;
}

function nameOf(file: File, node: FunctionNode): string {
  if (node.id) return node.id.name;
  const wrappers = ['ParenthesizedExpression', 'TSAsExpression', 'TSSatisfiesExpression'] as const;
  const holder = file.ancestors(node).find((outer) => !isNode(outer, ...wrappers))!;
  const spell = (name: Node): string => {
    if (name.type === 'Literal') return String(name.value);
    return name.type === 'Identifier' ? name.name : file.text(name).replace(/\s+/g, ' ');
  };
  switch (holder.type) {
    case 'VariableDeclarator':
      return spell(holder.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return spell(holder.left);
    case 'ExportDefaultDeclaration':
      return 'default';
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'AccessorProperty': {
      const key = holder.computed ? `[${spell(holder.key)}]` : spell(holder.key);
      const owner =
        holder.type === 'Property' ? undefined : file.closest(holder, ['ClassDeclaration', 'ClassExpression']);
      return owner?.id ? `${owner.id.name}.${key}` : key;
    }
    default:
      return '<anonymous>';
  }
}
