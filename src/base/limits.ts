/** How much one input may ask for. All are well above real use, and docs/inputs.md states them. */
const MB = 2 ** 20;

/** Real archives nest two or three deep. A zip can be made to hold itself. */
export const DEEPEST_NESTING = 8;
/** A year of one feed, every 30 seconds, is about a million files. */
export const MOST_ENTRIES = 2_000_000;
/** Eight times the largest snapshots known, which are Sydney's. */
export const LARGEST_SNAPSHOT = 128 * MB;
export const LONGEST_LINE = 16 * MB;
export const MOST_COLUMNS = 1000;
/** The most that the xz tool writes. */
export const LARGEST_XZ_DICTIONARY = 1536 * MB;

/** Snapshots shrink 3 to 10 times each, and up to some hundred times when packed together. */
const MOST_EXPANSION = 1000;
const ALWAYS_ALLOWED = 1024 * MB;

export function assertExpansion(packed: number, unpacked: number): void {
  if (unpacked > Math.max(ALWAYS_ALLOWED, MOST_EXPANSION * packed))
    throw new Error(`it expands past the limit of ${MOST_EXPANSION.toLocaleString('en')} times its size`);
}

export function assertEntryCount(count: number): void {
  if (count > MOST_ENTRIES)
    throw new Error(`it holds more than the limit of ${MOST_ENTRIES.toLocaleString('en')} files`);
}

export function assertNesting(depth: number): void {
  if (depth > DEEPEST_NESTING)
    throw new Error(`it is nested deeper than the limit of ${DEEPEST_NESTING} archives`);
}
