/** Markup in which every value is text unless it is markup already, so that nothing from a feed can become a tag. */

export class Markup {
  constructor(readonly source: string) {}
}

type Part = string | number | Markup | readonly Part[];

const escaped = (part: Part): string =>
  part instanceof Markup
    ? part.source
    : typeof part === 'object'
      ? part.map(escaped).join('')
      : String(part).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const markup = (fixed: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(fixed.reduce((source, next, at) => source + escaped(parts[at - 1]) + next));
