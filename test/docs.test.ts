import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/commands.ts';
import { inRepository, PROJECT } from './support/sandbox.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(PROJECT, folder)).flatMap((name) => (name.endsWith('.md') ? join(folder, name) : [])),
);
const fences = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(\w+) ?(\w*)\n([^]*?)^```/gm)].map(({ 1: language, 2: role, 3: text, index }) => ({
    place: `${page}:${read(page).slice(0, index).split('\n').length}`,
    language,
    role,
    text,
  })),
);
const codemods = fences.filter(({ role }) => role === 'codemod');

/** What the examples speak of. */
const FILES = {
  ...Object.fromEntries(['api', 'users', 'money'].map((name) => [`src/${name}.js`, read(`example/src/${name}.js`)])),
  ...Object.fromEntries(
    codemods.flatMap(({ text }) =>
      [...text.matchAll(/^name: (.*)/gm)].map(([, name]) => [`codemods/${name}.yaml`, text]),
    ),
  ),
};

test.concurrent.for(codemods)('the codemod at $place loads, and its examples pass', ({ language, text }) =>
  inRepository({ ...FILES, [`it.${language}`]: text }, async (repository) => {
    const { status, output } = await repository.shell(`regraft test it.${language}`);
    expect(status, output).toBe(0);
  }),
);

test.concurrent.for(fences.filter(({ role }) => role === 'config'))('the config at $place loads', ({ text }) =>
  inRepository({ ...FILES, 'regraft.config.yaml': text }, async (repository) => {
    const { status, output } = await repository.shell('regraft list');
    expect(status, output).toBe(0);
  }),
);

test('the commands and flags in the examples exist', async () => {
  const lines = fences.flatMap(({ place, text }) =>
    [...text.matchAll(/^(?:\$ |npx |.*\.bin\/|.* -- )?regraft ([a-z]+)(.*)/gm)].map(([, name, rest]) => ({
      place,
      name,
      rest,
    })),
  );
  expect(lines.length).toBeGreaterThan(20);
  for (const { place, name, rest } of lines) {
    expect(Object.keys(COMMANDS), place).toContain(name);
    const command = new Command(name);
    (await COMMANDS[name].load()).define(command);
    const known = [command, ...command.commands].flatMap(({ options }) =>
      options.flatMap(({ long, short }) => [long, short]),
    );
    // A flag with `=` is one for a jscodeshift transform.
    const used = rest.replace(/'[^']*'| # .*| [|>].*/g, '').match(/(?<= )--?[a-z-]+(?= |$)/g) ?? [];
    expect([...known, '--help'], place).toEqual(expect.arrayContaining(used));
  }
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, '');
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(PROJECT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
