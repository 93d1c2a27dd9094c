declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  /** Gives the next bits. `null` moves on to a whole byte. */
  type Bits = (count: number | null) => number;
  const bzip2: {
    /** Gives the block size, in hundreds of kilobytes. */
    header(bits: Bits): number;
    /** Decodes one block. Gives the checksum of the stream so far, or `null` at its end. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      work: Int32Array,
      size: number,
      crc: number,
    ): number | null;
  };
  export default bzip2;
}
