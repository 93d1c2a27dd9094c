/**
 * The parts of a split zip, which only their names tie together. Zip tools write `a.z01`, `a.z02` and last `a.zip`,
 * and count offsets within each part. 7-Zip and `split` just cut a whole zip into `a.zip.001`, `a.zip.002` and so on.
 */

const SPANNED = /^(.+\.)(z)(x?)(\d{2,4})$/i;
const CUT = /^(.+\.zip)\.(\d{2,3})$/i;
/** More would bury the message. */
const MOST_NAMED = 5;

export interface PartName {
  /** The path of the whole zip, which for spanned parts is also that of the last. */
  whole: string;
  isSpanned: boolean;
  number: number;
  /** The path of another part. */
  numbered(number: number): string;
}

export function partNameOf(path: string): PartName | null {
  const spanned = SPANNED.exec(path);
  const match = spanned ?? CUT.exec(path);
  if (!match) return null;
  const digits = match[match.length - 1];
  return {
    whole: spanned ? `${match[1]}${match[2] === 'z' ? 'zip' : 'ZIP'}${match[3]}` : match[1],
    isSpanned: spanned !== null,
    number: Number(digits),
    numbered: (number) =>
      path.slice(0, -digits.length) + String(number).padStart(spanned ? 2 : digits.length, '0'),
  };
}

/** The paths of the spanned parts that come before the last. */
export function spannedParts(whole: string, count: number): string[] {
  const { numbered } = partNameOf(
    whole.replace(/(?:\.(z)ip(x?))?$/i, (_, z = 'z', x = '') => `.${z}${x}01`),
  )!;
  return Array.from({ length: count }, (_, at) => numbered(at + 1));
}

export class MissingParts extends Error {
  constructor(paths: readonly string[]) {
    const names = paths.slice(0, MOST_NAMED).map((path) => path.slice(path.lastIndexOf('/') + 1));
    if (paths.length > MOST_NAMED) names.push(`${paths.length - MOST_NAMED} more`);
    const missing = `${new Intl.ListFormat('en-GB').format(names)} ${paths.length === 1 ? 'is' : 'are'} missing`;
    super(`it is a split zip, and ${missing}. Open all its parts together`);
  }
}
