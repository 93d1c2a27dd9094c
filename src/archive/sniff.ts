/** Tells what a file is from its first bytes; names are not to be trusted. */

import { isTarHeader } from './tar';

export type Content = 'zip' | 'tar' | 'protobuf' | 'html' | 'text' | 'binary';

const LOOKED_AT = 512;
const latin1 = new TextDecoder('latin1');

export function sniff(head: Uint8Array): Content {
  if (isTarHeader(head)) return 'tar';
  if (looksLikeFeedMessage(head)) return 'protobuf';
  if (head[0] === 0x50 && head[1] === 0x4b && [3, 5, 7].includes(head[2])) return 'zip';
  const start = head.subarray(0, LOOKED_AT);
  if (start.some(isControl)) return 'binary';
  return /^(ï»¿)?\s*</.test(latin1.decode(start)) ? 'html' : 'text';
}

/** Tab, line feed, form feed and carriage return occur in text. */
function isControl(byte: number): boolean {
  return byte < 0x20 && byte !== 9 && byte !== 10 && byte !== 12 && byte !== 13;
}

/** A FeedMessage opens with its header (0x0a) or an entity (0x12). Text may open with 0x0a too. */
function looksLikeFeedMessage(head: Uint8Array): boolean {
  if (head[0] === 0x12) return true;
  return head[0] === 0x0a && head.subarray(1, 32).some(isControl);
}
