import type { ShelfFile } from '../base/shelf';

/** A file in memory, which refuses to grow beyond `quota` bytes. */
export function fakeShelfFile(quota = 1 << 24): ShelfFile & { size: number } {
  const content = new Uint8Array(quota);
  return {
    size: 0,
    read(into, { at }) {
      const part = content.subarray(at, Math.min(this.size, at + into.length));
      into.set(part);
      return part.length;
    },
    write(bytes, { at }) {
      content.set(bytes, at);
      this.size = Math.max(this.size, at + bytes.length);
      return bytes.length;
    },
    truncate(length) {
      this.size = length;
    },
  };
}
