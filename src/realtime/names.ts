/** What file names say about snapshots. Content decides; names only break ties and give labels. */

const UUID_OR_HASH = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|(?=[a-f]*\d)[0-9a-f]{16,}/gi;
/** A date or a long number, with the groups of digits that follow it and any zone. */
const STAMP = /(\d{4}([-_./])\d\d\2\d\d|\d{5,})(T\d+|[-_.:/ +]\d{2,}(?![a-y]|z[a-z]))*Z?/gi;

/**
 * A path without the parts that change from one snapshot of a feed to the next. Short numbers stay
 * where a stamp dates the file (`gtfs_7_20190601_042000`), and go where they must be its counter.
 */
export function familyOf(path: string): string {
  const plain = path.replace(UUID_OR_HASH, '#').replace(STAMP, '#');
  const nameStart = plain.lastIndexOf('/') + 1;
  const name = plain.slice(nameStart);
  return name.includes('#') ? plain : plain.slice(0, nameStart) + name.replace(/\d+/g, '#');
}

const EXTENSIONS = /(\.(pb|pbf|proto|bin|gtfs|gtfsr|gtfsrt|json|txtpb|gz|bz2|xz|zst|zip|tar|tgz))+$/i;

/** A short label for a family: the last part of its path that holds a word. */
export function labelOf(family: string): string {
  const labels = family.split('/').map((part) =>
    part
      .replace(EXTENSIONS, '')
      .replace(/[-_.: ]*#[-_.:# ]*/g, '_')
      .replace(/^_|_$/g, ''),
  );
  return labels.findLast((label) => /\p{L}/u.test(label)) ?? 'feed';
}
