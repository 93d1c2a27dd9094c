const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
/** A call to TextDecoder costs about as much as copying this many characters by hand. */
const SHORT_TEXT = 48;
/** One array for each length, as changing an array's length is slow. */
const CODES = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => Array.from({ length }, () => 0));

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT_TEXT) return utf8.decode(bytes.subarray(start, end));
  const codes = CODES[Math.max(0, end - start)];
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0x80) return utf8.decode(bytes.subarray(start, end));
    codes[at - start] = bytes[at];
  }
  return String.fromCharCode.apply(null, codes);
}
