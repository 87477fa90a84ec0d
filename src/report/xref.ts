import { formatPlace } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import type { Answer, FoundUse, ModuleNode } from '../xref/answer.ts';
import { counted, type Paint } from './paint.ts';
import { visible } from './visible.ts';

/** One line for each result, which starts with its place or its file. */
export function answerLines(answer: Answer, paint: Paint): string[] {
  const cyan = (text: string): string => paint('cyan', visible(text));
  const useLine = (use: FoundUse): string =>
    `${cyan(formatPlace(use))}  ${paint('dim', use.kind.padEnd(6))}  ${visible(use.text)}`;
  switch (answer.query) {
    case 'uses':
      return answer.results.map(useLine);
    case 'clients':
    case 'servers':
      return answer.results.map(
        ({ file, depth, via }) => visible(file) + (depth > 1 ? paint('dim', `  via ${visible(via)}`) : ''),
      );
    case 'unused':
      return answer.results.map(
        (each) =>
          `${cyan(formatPlace(each))}  ${visible(each.name)}${each.usedLocally ? paint('dim', '  (used in its own module)') : ''}`,
      );
    case 'deprecated':
      return [...groupBy(answer.results, ({ declaration }) => formatPlace(declaration))].flatMap(([place, uses]) => {
        const { name, reason } = uses[0]!;
        return [
          `${paint('bold', visible(name))} (${visible(place)})${reason && `: ${visible(reason)}`}`,
          ...uses.map((use) => `  ${useLine(use)}`),
        ];
      });
    case 'cycles':
      return answer.results.map(({ files, path }) => {
        const more = files.length - (path.length - 1);
        return (
          visible(path.join(' -> ')) +
          (more > 0 ? paint('dim', `  (tangled with ${counted(more, 'more module')})`) : '')
        );
      });
    case 'graph':
      return mermaidLines(answer.results);
  }
}

/** The count that ends a listing. */
export function answerSummary({ query, results }: Answer): string {
  const nouns = {
    uses: 'use',
    clients: 'client',
    servers: 'server',
    unused: 'unused export',
    deprecated: 'deprecated use',
    cycles: 'cycle',
    graph: 'file',
  };
  return results.length === 0 ? `No ${nouns[query]}s.` : `${counted(results.length, nouns[query])}.`;
}

export function mermaidLines(nodes: readonly ModuleNode[]): string[] {
  const ids = new Map(nodes.map(({ file }, index) => [file, `m${index}`]));
  const label = (file: string): string =>
    file.replace(/[^\p{L}\p{N} ./_@-]/gu, (character) => `#${character.codePointAt(0)};`);
  const arrows = { load: '-->', dynamic: '-.->', type: '-. type .->' };
  return [
    'flowchart LR',
    ...nodes.map(({ file }) => `  ${ids.get(file)}["${label(file)}"]`),
    ...nodes.flatMap(({ file, imports }) =>
      imports.map((edge) => `  ${ids.get(file)} ${arrows[edge.kind]} ${ids.get(edge.file)}`),
    ),
  ];
}

export function dotLines(nodes: readonly ModuleNode[]): string[] {
  const quoted = (file: string): string => JSON.stringify(visible(file));
  const styles = { load: '', dynamic: ' [style=dashed]', type: ' [style=dotted]' };
  return [
    'digraph modules {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...nodes.map(({ file }) => `  ${quoted(file)};`),
    ...nodes.flatMap(({ file, imports }) =>
      imports.map((edge) => `  ${quoted(file)} -> ${quoted(edge.file)}${styles[edge.kind]};`),
    ),
    '}',
  ];
}
