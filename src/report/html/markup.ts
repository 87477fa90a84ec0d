import { visible } from '../visible.ts';

/** HTML that is safe to send as it is. Only {@link markup} makes it, so text cannot be taken for it by mistake. */
export interface Markup {
  readonly html: string;
}

type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template in which every value is escaped unless it is {@link Markup}. Attributes must be in double quotes. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return { html: strings.reduce((html, string, index) => html + render(values[index - 1]) + string) };
}

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content !== 'object')
    return visible(String(content)).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return 'html' in content ? content.html : content.map(render).join('');
}
