/** Finds the whole members of a zip that has no usable directory, from their local headers. */
import { assertEntryCount } from '../base/limits';
import type { Entry } from './entry';
import { viewOf } from './source';
import { BlobWindow } from './spool';
import { isLocalHeader, LOCAL_HEADER_LENGTH, nameOf, widen } from './zipRecords';

const [ENCRYPTED, HAS_DESCRIPTOR] = [1, 8];
const DESCRIPTOR_SIGNATURE = 0x08074b50;
const [DESCRIPTOR_LENGTH, ZIP64_DESCRIPTOR_LENGTH] = [16, 24];
const SEARCH_STEP = 1 << 16;

interface Extent {
  crc: number;
  size: number;
  compressedSize: number;
  end: number;
}

export async function salvageZip(
  blob: Blob,
  path: string,
  blobNumber: number,
  signal?: AbortSignal,
): Promise<Entry[]> {
  const window = new BlobWindow(blob, signal);
  const entries: Entry[] = [];
  // A split zip opens with a descriptor's signature.
  const opening = await window.read(0, 4);
  const isSplit = opening.length === 4 && viewOf(opening).getUint32(0, true) === DESCRIPTOR_SIGNATURE;
  for (let offset = isSplit ? 4 : 0; ;) {
    const header = await window.read(offset, LOCAL_HEADER_LENGTH);
    if (!isLocalHeader(header)) return entries;
    const view = viewOf(header);
    const [flags, method, nameLength, extraLength] = [6, 8, 26, 28].map((at) => view.getUint16(at, true));
    const tail = await window.read(offset + LOCAL_HEADER_LENGTH, nameLength + extraLength);
    const extra = tail.subarray(nameLength);
    const start = offset + LOCAL_HEADER_LENGTH + nameLength + extraLength;
    const [size, compressedSize] = widen([view.getUint32(22, true), view.getUint32(18, true)], extra);
    const extent =
      flags & HAS_DESCRIPTOR
        ? await findDescriptor(window, start)
        : { crc: view.getUint32(14, true), size, compressedSize, end: start + compressedSize };
    if (!extent || extent.end > blob.size) return entries;
    const name = nameOf(tail.subarray(0, nameLength), extra);
    const member = { ...extent, offset, method, encrypted: (flags & ENCRYPTED) !== 0 };
    if (!name.endsWith('/'))
      assertEntryCount(
        entries.push({ path: `${path}/${name}`, size: extent.size, blob: blobNumber, member }),
      );
    offset = extent.end;
  }
}

/** A member's own descriptor is the one that gives its distance from `start` as the compressed size. */
async function findDescriptor(window: BlobWindow, start: number): Promise<Extent | null> {
  for (let from = start; ; from += SEARCH_STEP) {
    const bytes = await window.read(from, SEARCH_STEP + ZIP64_DESCRIPTOR_LENGTH);
    const view = viewOf(bytes);
    if (bytes.length < DESCRIPTOR_LENGTH) return null;
    for (let at = 0; at < SEARCH_STEP && at + DESCRIPTOR_LENGTH <= bytes.length; at++) {
      if (view.getUint32(at, true) !== DESCRIPTOR_SIGNATURE) continue;
      const compressedSize = from + at - start;
      if (view.getUint32(at + 8, true) !== compressedSize % 2 ** 32) continue;
      // The short form is followed by the "PK" of the next record.
      const isWide =
        at + ZIP64_DESCRIPTOR_LENGTH <= bytes.length &&
        Number(view.getBigUint64(at + 8, true)) === compressedSize &&
        (view.getUint16(at + 16, true) !== 0x4b50 ||
          (view.getUint32(at + 20, true) === 0 && compressedSize > 2));
      return {
        crc: view.getUint32(at + 4, true),
        size: isWide ? Number(view.getBigUint64(at + 16, true)) : view.getUint32(at + 12, true),
        compressedSize,
        end: from + at + (isWide ? ZIP64_DESCRIPTOR_LENGTH : DESCRIPTOR_LENGTH),
      };
    }
  }
}
