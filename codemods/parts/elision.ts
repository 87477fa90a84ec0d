import type { File, Project } from 'regraft';

/** By default, TypeScript drops an import of which no value is used, and so does not load its module. */
export function dropsUnusedImports(file: File, project: Project): boolean {
  if (!file.isTypeScript) return false;
  const {
    verbatimModuleSyntax,
    preserveValueImports,
    importsNotUsedAsValues = 'remove',
  } = project.compilerOptions(file.path);
  return !verbatimModuleSyntax && !preserveValueImports && importsNotUsedAsValues === 'remove';
}

/** The names that JSX in this file may be compiled to, which it uses without spelling them. */
export function jsxFactories(file: File, project: Project): string[] {
  if (file.find(['JSXElement', 'JSXFragment']).length === 0) return [];
  const { jsxFactory, jsxFragmentFactory, reactNamespace } = project.compilerOptions(file.path);
  const pragmas = file.comments.all().flatMap(({ value }) => value.match(/(?<=@jsx(?:Frag)?\s+)\S+/g) ?? []);
  const factories = ['React', 'h', 'Fragment', jsxFactory, jsxFragmentFactory, reactNamespace, ...pragmas];
  return factories.flatMap((factory) => (typeof factory === 'string' ? factory.split('.')[0]! : []));
}
