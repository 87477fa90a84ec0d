import { markupMentions } from '../../names/markup.ts';
import type { Source } from '../../syntax/source.ts';
import type { TextEdit } from '../../text/edits.ts';
import { type MarkupName, markupNames } from './markup-names.ts';

/** In a Vue template these are elements, whatever the script declares. */
const ELEMENTS = new Set(
  (
    'a article aside audio b body button canvas caption code data details dialog div embed figure footer form h1 h2 ' +
    'h3 header i image img input label legend li line link main map mark menu meter nav ol option output p path ' +
    'picture pre progress script search section select slot small source span summary svg table template text ' +
    'textarea time title track ul video'
  ).split(' '),
);

const camel = (text: string): string => text.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
const kebab = (name: string): string => name.replace(/\B[A-Z]/g, '-$&').toLowerCase();
const capital = (name: string): string => name[0]!.toUpperCase() + name.slice(1);

/** Where a component's markup uses a top-level name, or may. */
export function markupUses(source: Source, name: string): MarkupName[] {
  if (!markupMentions(source).has(name) && !(source.scripts && source.text.includes(name))) return [];
  const isVue = source.path.endsWith('.vue');
  return markupNames(source).filter(({ text, form }) => {
    if (!isVue) return text === name || (text === `$${name}` && source.path.endsWith('.svelte'));
    if (form !== 'tag') return camel(text) === name;
    if (ELEMENTS.has(text) || /^v-(?:if|else|for|on|bind|model|slot|show|html|text|once)\b/.test(text)) return false;
    return camel(text) === name || capital(camel(text)) === name;
  });
}

/** The edit that makes a use one of `to`. Nothing if there is no sure way. */
export function respellInMarkup(source: Source, use: MarkupName, from: string, to: string): TextEdit | undefined {
  const { start, end, text, form } = use;
  const name = text === `$${from}` ? `$${to}` : to;
  const isVue = source.path.endsWith('.vue');
  switch (form) {
    case 'unsure':
      return undefined;
    case 'property':
      return { start, end, text: `${text}: ${name}` };
    case 'attribute':
      return { start: start - 1, end, text: `${text}={${name}` };
    case 'directive':
      return { start, end, text: isVue ? `${text}="${name}"` : `${text}={${name}}` };
    case 'tag':
      if (text.startsWith('v-')) return /^v[A-Z]/.test(to) ? { start, end, text: kebab(to) } : undefined;
      if (/^[a-z]/.test(to) || (text !== from && !text.includes('-'))) return undefined;
      return { start, end, text: text.includes('-') && /^(?:[A-Z][a-z\d]+){2,}$/.test(to) ? kebab(to) : to };
    case 'plain':
      return shortened(source, use, name, isVue) ?? { start, end, text: name };
  }
}

/** Takes back the long forms above, so that renaming there and back leaves no trace. */
function shortened({ text }: Source, { start, end }: MarkupName, name: string, isVue: boolean): TextEdit | undefined {
  const [before, after] = [text.slice(Math.max(0, start - name.length - 12), start), text.slice(end, end + 40)];
  const [, lead, key, joint] = /([\s{,:])([\w$]+)(: |=\{|=")$/.exec(before) ?? [];
  if (key !== name) return undefined;
  const keyStart = start - joint!.length - name.length;
  if (joint === ': ') {
    const isProperty = /[{,]\s*$/.test(text.slice(Math.max(0, keyStart - 80), keyStart)) && /^\s*[,}]/.test(after);
    return isProperty ? { start: keyStart, end, text: name } : undefined;
  }
  if (isVue) {
    // Only Vue 3.4 and later take `:a` for `:a="a"`, so that form is never brought in.
    return undefined;
  }
  if (joint !== '={' || after[0] !== '}') return undefined;
  if (lead === ':')
    return /\b(?:bind|class|style):[\w$]+=\{$/.test(before) ? { start: keyStart, end: end + 1, text: name } : undefined;
  return { start: keyStart, end, text: `{${name}` };
}
