/** IDs that fail to match because a spreadsheet dropped their leading zeros, a data frame added “.0”, or someone changed their case. */

const withoutZeros = (id: string): string => id.replace(/^0+(?=.)/, '');
const withoutPoint = (id: string): string => id.replace(/^(\d+)\.0$/, '$1');
export const looseId = (id: string): string => withoutZeros(withoutPoint(id)).toLowerCase();

/** Gives a function that finds the known ID which an unknown one resembles, and says how the two differ. */
export function lookalikeFinder(
  known: Iterable<string>,
): (id: string) => { id: string; difference: string } | null {
  const byLooseId = new Map(Array.from(known, (id) => [looseId(id), id]));
  return (id) => {
    const twin = byLooseId.get(looseId(id));
    if (twin === undefined || twin === id) return null;
    const [ours, theirs] = [id, twin].map(withoutPoint);
    const differences = [
      ours.length !== theirs.length && 'leading zeros',
      withoutZeros(ours) !== withoutZeros(theirs) && 'case',
      (ours === id) !== (theirs === twin) && '“.0” at the end',
    ];
    return { id: twin, difference: differences.filter(Boolean).join(' and ') };
  };
}
