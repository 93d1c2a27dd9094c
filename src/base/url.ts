/** Web addresses, whose query, user name and password may be keys that must not be shown or saved. */

/** Such as `;jsessionid=…`, or a query that was begun with the wrong sign. */
const PATH_PARAMETERS = /[;&][^/=]*=.*/;

export function parseUrl(text: string, base?: string | URL): URL | null {
  try {
    const url = new URL(text, base);
    return ['http:', 'https:'].includes(url.protocol) ? url : null;
  } catch {
    return null;
  }
}

export const pathOf = (url: URL): string => url.pathname.replace(PATH_PARAMETERS, '');

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export const fileNameIn = (url: URL): string =>
  decoded(pathOf(url).split('/').findLast(Boolean) ?? url.hostname).replaceAll('/', '_');

/** What may be shown of an address, or of text that was meant to be one. */
export function withoutKeys(text: string): string {
  const url = parseUrl(text);
  if (url) return url.origin + pathOf(url);
  // In a broken address there is no telling where a password ends.
  if (text.includes('@')) return `${/^\w+:\/\//.exec(text)?.[0] ?? ''}…`;
  return text.replace(/[?#].*/s, '').replace(PATH_PARAMETERS, '');
}
