/** What was wrong with a table's rows. */

/** Of the first case. */
export interface Note {
  line: number;
  cause: string;
  count: number;
}

export interface Notes {
  /** Rows that are left out. */
  rows?: Note;
  /** Cells that are taken as empty, or as they stand though they look damaged. */
  cells?: Note;
}

export function addNote(notes: Notes, kind: keyof Notes, note: Note): void {
  const known = notes[kind];
  notes[kind] = {
    ...(known && known.line <= note.line ? known : note),
    count: note.count + (known?.count ?? 0),
  };
}

const LONGEST_QUOTE = 60;

export const quote = (text: string): string =>
  `“${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}”`;
