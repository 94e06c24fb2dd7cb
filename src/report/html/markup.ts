import { escapeXml } from '../phase-diagram-shapes.js';

/** Text that is already HTML. Everything else is escaped on its way into a page. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === null || content === undefined) return '';
  return typeof content === 'object'
    ? content.map(sourceOf).join('')
    : String(content).split('\n').map(escapeXml).join('\n');
}

/** A template in which every value stays text, unless it is `Markup`. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + sourceOf(values[i])).join(''));
}
