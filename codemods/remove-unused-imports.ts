import { type Binding, type Codemod, defineCodemod, type File, isNode, type NodeOfType, type Project } from 'regraft';
import { dropsUnusedImports, jsxFactories } from './parts/elision.ts';

type Statement = NodeOfType<'ImportDeclaration' | 'TSImportEqualsDeclaration'>;

const codemod: Codemod<{ keep: readonly string[] }> = defineCodemod({
  name: 'remove-unused-imports',
  description: 'Removes imported names that nothing uses, and keeps loading a module that has side effects.',
  options: {
    keep: { default: [], description: 'Packages that must still be loaded, for their side effects.' },
  },
  transform(file, project) {
    const statements = file.program.body.filter((node) =>
      isNode(node, 'ImportDeclaration', 'TSImportEqualsDeclaration'),
    );
    const idle = statements.flatMap((statement) => file.names.declared(statement)).filter(hasNoUse);
    if (idle.length === 0 || file.match('eval($$$)').length > 0) return;
    const implied = impliedNames(file, project);
    const unused = new Set(idle.filter(({ name }) => !implied.has(name)));

    const going = statements.filter((statement) => {
      const bindings = file.names.declared(statement);
      return (
        bindings.length > 0 && bindings.every((binding) => unused.has(binding)) && !mustLoad(file, project, statement)
      );
    });
    const marker = wouldBecomeScript(file, going) ? going.at(-1) : undefined;
    for (const statement of statements) {
      const bindings = file.names.declared(statement);
      const names = bindings.filter((binding) => unused.has(binding));
      if (names.length === 0) continue;
      const list = names.map(({ name }) => `\`${name}\``).join(', ');
      file.report(names[0]!.identifiers[0]!, `${list} ${names.length > 1 ? 'are' : 'is'} imported but never used.`, {
        fix() {
          if (statement === marker) file.replace(statement, 'export {};');
          else if (names.length < bindings.length || going.includes(statement)) names.forEach(file.imports.remove);
          else if (statement.type === 'ImportDeclaration') {
            file.replaceText({ start: statement.start, end: statement.source.start }, 'import ');
          }
        },
      });
    }
  },
  examples: [
    {
      before: "import fs from 'node:fs';\nimport { join, resolve } from 'node:path';\n\nexport const a = join('a');\n",
      after: "import { join } from 'node:path';\n\nexport const a = join('a');\n",
    },
    {
      name: 'JSX may be compiled to `React.createElement`, and a comment may name a type',
      before:
        "import React from 'react';\nimport { User } from 'users';\n/** @param {User} a */\nexport const f = (a) => <p />;\n",
    },
  ],
});
export default codemod;

function hasNoUse({ uses, markupUses, identifiers }: Binding): boolean {
  return uses.length === 0 && markupUses.length === 0 && identifiers.length === 1;
}

/** Names that are used though no code spells them: in the types and links of JSDoc, and by what JSX is compiled to. */
function impliedNames(file: File, project: Project): Set<string> {
  const texts = file.comments
    .all()
    .filter(({ type, value }) => type === 'Block' && value.startsWith('*'))
    .flatMap(({ value }) => value.match(/\{[^]*\}|@(?:see|extends|augments|implements|type)\s+\S+/g) ?? []);
  return new Set([...(texts.join(' ').match(/[\p{ID_Continue}$]+/gu) ?? []), ...jsxFactories(file, project)]);
}

/** Whether the statement loads a module today, and that can be observed. */
function mustLoad(file: File, project: Project<{ keep: readonly string[] }>, statement: Statement): boolean {
  if (statement.importKind === 'type' || dropsUnusedImports(file, project)) return false;
  if (statement.type === 'TSImportEqualsDeclaration')
    return statement.moduleReference.type === 'TSExternalModuleReference';
  if (statement.phase) return false;
  const specifier = statement.source.value;
  const path = project.resolve(specifier, file.path);
  if (path !== undefined) return project.loadingHasSideEffects(path);
  const isStyle = /\.(?:css|less|s[ac]ss|styl)$/.test(specifier);
  return isStyle || project.options.keep.some((name) => specifier === name || specifier.startsWith(`${name}/`));
}

/** TypeScript takes a file without imports and exports for a script, whose declarations are global. */
function wouldBecomeScript(file: File, going: readonly Statement[]): boolean {
  if (!/\.tsx?$/.test(file.path)) return false;
  const rest = file.program.body.filter((node) => !going.includes(node as Statement));
  if (rest.some(({ type }) => /^(?:TS)?(?:Import|Export)/.test(type))) return false;
  return (
    rest.some(({ type }) => type.endsWith('Declaration') || type === 'TSDeclareFunction') ||
    /\bawait\b/.test(file.source)
  );
}
