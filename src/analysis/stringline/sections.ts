/**
 * Lays a route's stops along one axis. A branch gets a section of its own that repeats its junctions, so that
 * no trip is drawn across stops that lie on another way. A stop that a loop visits twice is listed twice.
 */

export type Section = string[];

/** A stretch of a trip within one section: its calls from `from` on lie at these rows of the section. */
export interface Piece {
  section: number;
  from: number;
  rows: number[];
}

/** The piece that follows the stops furthest, over the fewest rows. */
function longestPiece(sections: readonly Section[], stops: readonly string[], from: number): Piece | null {
  const span = (rows: number[]): number => rows.at(-1)! - rows[0];
  let best: Piece | null = null;
  for (const [section, listed] of sections.entries()) {
    for (const [first, stop] of listed.entries()) {
      if (stop !== stops[from]) continue;
      const rows: number[] = [];
      for (let row = first; row >= 0; row = listed.indexOf(stops[from + rows.length], row + 1))
        rows.push(row);
      if (!best || (rows.length - best.rows.length || span(best.rows) - span(rows)) > 0)
        best = { section, from, rows };
    }
  }
  return best;
}

/** Each piece begins at the call where the last one ended, unless no section holds the way between them. */
export function piecesOf(sections: readonly Section[], stops: readonly string[]): Piece[] {
  if (stops.length === 1) return [longestPiece(sections, stops, 0)].filter((piece) => piece !== null);
  const pieces: Piece[] = [];
  for (let from = 0; from < stops.length - 1;) {
    const piece = longestPiece(sections, stops, from);
    const legs = piece ? piece.rows.length - 1 : 0;
    if (piece && legs > 0) pieces.push(piece);
    from += Math.max(legs, 1);
  }
  return pieces;
}

/** Adds a run of stops to the sections that it fills in or extends, and what is left as a new one. */
function attach(sections: Section[], run: string[]): void {
  if (run.length < 2) return;
  for (const section of sections) {
    for (let row = 0; row < section.length - 1; row++) {
      const from = run.indexOf(section[row]);
      const to = from < 0 ? -1 : run.indexOf(section[row + 1], from + 1);
      if (to < 0) continue;
      section.splice(row, 2, ...run.slice(from, to + 1));
      attach(sections, run.slice(0, from + 1));
      attach(sections, run.slice(to));
      return;
    }
  }
  const before = sections.find((section) => section.at(-1) === run[0]);
  const after = sections.find((section) => section[0] === run.at(-1));
  if (before) before.push(...run.slice(1));
  else if (after) after.unshift(...run.slice(0, -1));
  else sections.push(run);
}

/** From lists of stops, of which the first becomes the trunk. */
export function sectionsOf(patterns: readonly (readonly string[])[]): Section[] {
  const sections: Section[] = [];
  for (const stops of patterns) {
    let reached = 0;
    for (const { from, rows } of piecesOf(sections, stops)) {
      if (from > reached) attach(sections, stops.slice(reached, from + 1));
      reached = from + rows.length - 1;
    }
    if (reached < stops.length - 1) attach(sections, stops.slice(reached));
  }
  return sections;
}
