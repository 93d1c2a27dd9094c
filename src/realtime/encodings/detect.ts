/** Tells a snapshot that is written as text from other text, by its start. */

export type TextForm = 'json' | 'textFormat';

const JSON_FEED = /"(header"\s*:\s*\{|entit(y|ies)"\s*:\s*[[{]|gtfs_?realtime_?version"|trip_?update"\s*:)/i;
const COMMENT = /#.*/g;
const TEXT_FEED = /^\s*(header|entity)\s*(:\s*)?(\[\s*)?[{<]/;

export function textFormOf(head: string): TextForm | null {
  if (/^\s*(\[\s*)?\{/.test(head)) return JSON_FEED.test(head) ? 'json' : null;
  return TEXT_FEED.test(head.replace(COMMENT, '')) ? 'textFormat' : null;
}

const ENTITIES = /"entit(y|ies)"\s*:/i;
const RECORD = /^\s*\{[^\n[]*"(vehicle|trip_?update|trip_?id|vehicle_?id)"\s*:/i;

/** Whether text starts as JSON Lines does: with an object on each line, or with one that is a lone entity or row. */
export const startsWithRecords = (head: string): boolean =>
  /^\s*\{.*\}\s*[\r\n]\{/.test(head) || (RECORD.test(head) && !ENTITIES.test(head));

const [LINE_FEED, OPENING_BRACE, CLOSING_BRACE, RETURN] = [10, 123, 125, 13];

/** The same for a first line of any length. `undefined` while the second has not begun. */
export function hasSecondRecord(bytes: Uint8Array): boolean | undefined {
  const end = bytes.indexOf(LINE_FEED);
  if (end < 0 || end + 1 === bytes.length) return undefined;
  return (
    bytes[end + 1] === OPENING_BRACE && bytes[bytes[end - 1] === RETURN ? end - 2 : end - 1] === CLOSING_BRACE
  );
}
