/**
 * Browsers cap an element's height, so a long table scrolls over a limited number of slots, and
 * row = slot + shift. Near both ends a slot is one row; in between the scrollbar is proportional.
 */

export const MOST_SLOTS = 100_000;
/** More rows than one unbroken turn of the wheel covers. */
const EDGE = 5_000;

/** Carries a position along `from` places to the matching one along `to` places. */
function rescale(position: number, from: number, to: number): number {
  if (from === to || position <= EDGE) return position;
  if (position >= from - EDGE) return position + to - from;
  return EDGE + ((position - EDGE) * (to - 2 * EDGE)) / (from - 2 * EDGE);
}

export const slotCount = (rows: number): number => Math.min(rows, MOST_SLOTS);

/** The shift once the scrollbar has been dragged to this slot. */
export const shiftAtSlot = (slot: number, rows: number): number =>
  Math.round(rescale(slot, slotCount(rows), rows) - slot);

/** The shift that puts the scrollbar where this row belongs. */
export const shiftAtRow = (row: number, rows: number): number =>
  Math.round(row - rescale(row, rows, slotCount(rows)));
