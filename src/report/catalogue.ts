import type { Catalogue, Listed } from '../codemod/catalogue.ts';
import type { Paint } from './paint.ts';
import { visible } from './visible.ts';

export function catalogueReport({ active, builtIn }: Catalogue, paint: Paint): string {
  const width = Math.max(...[...active, ...builtIn].map(({ name }) => name.length));
  const rows = ({ name, description, file, options }: Listed): string[] => [
    `  ${paint('cyan', visible(name.padEnd(width)))}  ${visible(description)}${file ? paint('dim', ` (${visible(file)})`) : ''}`,
    ...options.map((option) => {
      const text = `-o ${option.name}=${option.value ?? '…'}  ${option.description ?? ''}`;
      return `  ${' '.repeat(width)}    ${paint('dim', visible(text.trimEnd()))}`;
    }),
  ];
  return [
    paint('bold', 'Active'),
    ...(active.length > 0 ? active.flatMap(rows) : ['  None. List some under `codemods` in regraft.config.yaml.']),
    '',
    paint('bold', 'Built in'),
    ...builtIn.flatMap(rows),
    '',
  ].join('\n');
}
