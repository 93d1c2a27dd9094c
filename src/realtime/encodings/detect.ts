/** Tells a snapshot that is written as text from other text, by its start. */

export type TextForm = 'json' | 'textFormat';

const JSON_FEED = /"(header"\s*:\s*\{|entit(y|ies)"\s*:\s*[[{]|gtfs_?realtime_?version"|trip_?update"\s*:)/i;
const COMMENT = /#.*/g;
const TEXT_FEED = /^\s*(header|entity)\s*(:\s*)?(\[\s*)?[{<]/;

export function textFormOf(head: string): TextForm | null {
  if (/^\s*(\[\s*)?\{/.test(head)) return JSON_FEED.test(head) ? 'json' : null;
  return TEXT_FEED.test(head.replace(COMMENT, '')) ? 'textFormat' : null;
}
