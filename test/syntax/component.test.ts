import { expect, test } from 'vitest';
import { readComponent } from '../../src/syntax/component.ts';

test.each([
  ['two scripts', 'A.vue', '<script>one</script>\n<script setup>two</script>', ['one', 'two']],
  ['a > inside an attribute', 'A.vue', '<script setup generic="T extends Map<a, b>">one</script>', ['one']],
  [
    'a script in a comment or a template',
    'A.vue',
    '<!-- <script>no</script> --><template><template v-if="a > b"/><script>no</script></template><script>one</script>',
    ['one'],
  ],
  [
    'a tag in the text of a template',
    'A.vue',
    `<template><p title="<template>">{{ '<script>' }}</p></template>\n<script>one</script>`,
    ['one'],
  ],
  [
    'a custom block',
    'A.vue',
    '<docs>\nUse <template> and\n<script>no</script>\n</docs>\n<script>one</script>',
    ['one'],
  ],
  ['an apostrophe in markup', 'A.svelte', "<p>it's</p>\n<script>one</script>", ['one']],
  [
    'scripts of the page',
    'A.svelte',
    '<script>one</script><svelte:head><script>no</script></svelte:head>{@html `<script>no</script>`}<div><script>no</script></div>',
    ['one'],
  ],
  [
    'data and other languages',
    'A.vue',
    '<script type="application/ld+json">no</script><script lang="coffee">no</script>',
    [],
  ],
  ['a longer closing tag in a string', 'A.svelte', '<script>"</scripts>"</script >', ['"</scripts>"']],
  [
    'front matter and scripts',
    'a.astro',
    '---\r\none\r\n---\r\n<div><script>two</script><script is:inline>no</script></div>',
    ['one\r\n', 'two'],
  ],
  [
    'scripts that Astro does not process',
    'a.astro',
    '<script type="module">no</script><script defer>no</script><Code code={`<script>no</script>`} />',
    [],
  ],
  ['front matter after a comment', 'a.astro', '<!-- licence -->\n---\none\n---\n', ['one\n']],
])('%s', (_, path, text, expected) => {
  const { scripts, code } = readComponent(path, text);
  expect(scripts.map(({ start, end }) => code.slice(start, end))).toEqual(expected);
  expect(code).toHaveLength(text.length);
});
