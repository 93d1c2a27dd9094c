/** What recorded feeds and their files are called. Nothing comes from a query, a password or a header. */
import { decoded, pathOf } from '../../base/url';

const EXTENSIONS = /(\.[a-z][a-z\d]{1,5})+$/i;
/** Leaves room for the time and the folders within the shortest limit on a path, Windows' 260. */
const LONGEST_NAME = 60;

const safe = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .slice(-LONGEST_NAME)
    .replace(/^[-_]+|[-_]+$/g, '');

/** The host, and then each part of the path. */
function partsOf(url: URL): string[] {
  const path = pathOf(url).replace(/\/+$/, '').replace(EXTENSIONS, '');
  return [url.hostname, ...path.split('/').map(decoded)].map(safe).filter(Boolean);
}

/** The end of each address, with as much before it as tells it from the others, and else a letter. */
export function feedNames(urls: readonly URL[], taken: readonly string[] = []): string[] {
  const all = urls.map(partsOf);
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return all.map((parts) => {
    const ending = (of: string[], count: number): string => of.slice(-count).join('-');
    const rivals = all.filter((other) => other.join('/') !== parts.join('/'));
    let count = 1;
    while (count < parts.length && rivals.some((other) => ending(other, count) === ending(parts, count)))
      count++;
    const wanted = safe(ending(parts, count)) || 'feed';
    let name = wanted;
    // The letters b to z, and then on as in base 36.
    for (let copy = 11; used.has(name.toLowerCase()); copy++) name = `${wanted}-${copy.toString(36)}`;
    used.add(name.toLowerCase());
    return name;
  });
}

/** With the time of fetching in Unix milliseconds, which dates a snapshot that does not date itself. */
export const snapshotName = (feed: string, time: number, extension: string): string =>
  `${feed}_${time}.${extension}`;

/** `null` for any other file. */
export function timeOfSnapshot(feed: string, name: string): number | null {
  const digits =
    name.startsWith(feed) && /^_(\d{13})\.(pb|json|txtpb|gz|bz2|xz|zst)$/.exec(name.slice(feed.length));
  return digits ? Number(digits[1]) : null;
}

/** Such as `2025-03-04T061530Z`. Windows allows no colon in a name. */
export const utcStamp = (time: number): string => new Date(time).toISOString().replace(/:|\.\d+/g, '');

export const hourlyArchiveName = (feed: string, time: number): string =>
  `${feed}_${utcStamp(time).slice(0, 13)}Z.zip`;
