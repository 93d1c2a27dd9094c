/** The first bytes of compressed files, and of the archives that cannot be opened. */

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';

const COMPRESSIONS: [Compression, RegExp][] = [
  ['gzip', /^1f8b08/],
  ['bzip2', /^425a683[1-9](314159|177245)/],
  ['xz', /^fd377a585a00/],
  // pzstd opens with a skippable frame.
  ['zstd', /^(28b52ffd|5.2a4d18)/],
];

const UNSUPPORTED: [string, RegExp][] = [
  ['7z', /^377abcaf271c/],
  ['RAR', /^526172211a07/],
  ['LZ4', /^(04224d18|02214c18)/],
  ['lzip', /^4c5a495001/],
  ['LZMA', /^5d0000/],
  ['Unix compress', /^1f9d/],
  ['Snappy', /^ff060000734e/],
  ['Cabinet', /^4d53434600/],
  ['SQLite', /^53514c6974652066/],
];

function match<Name>(table: [Name, RegExp][], head: Uint8Array): Name | undefined {
  let hex = '';
  for (const byte of head.subarray(0, 8)) hex += byte.toString(16).padStart(2, '0');
  return table.find(([, pattern]) => pattern.test(hex))?.[0];
}

export const compressionOf = (head: Uint8Array): Compression | undefined => match(COMPRESSIONS, head);
export const unsupportedFormatOf = (head: Uint8Array): string | undefined => match(UNSUPPORTED, head);

/** The name that a file had before it was compressed. */
export const plainName = (path: string): string => path.replace(/(\.(gz|gzip|bz2|xz|zst|zstd))+$/i, '');
