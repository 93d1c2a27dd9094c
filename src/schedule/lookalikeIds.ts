/** IDs that fail to match because a spreadsheet dropped their leading zeros, or someone changed their case. */

const withoutZeros = (id: string): string => id.replace(/^0+(?=.)/, '');
export const looseId = (id: string): string => withoutZeros(id).toLowerCase();

/** Gives a function that finds the known ID which an unknown one resembles, and says how the two differ. */
export function lookalikeFinder(
  known: Iterable<string>,
): (id: string) => { id: string; difference: string } | null {
  const byLooseId = new Map(Array.from(known, (id) => [looseId(id), id]));
  return (id) => {
    const twin = byLooseId.get(looseId(id));
    if (twin === undefined || twin === id) return null;
    const differences = [
      twin.length !== id.length && 'leading zeros',
      withoutZeros(twin) !== withoutZeros(id) && 'case',
    ];
    return { id: twin, difference: differences.filter(Boolean).join(' and ') };
  };
}
