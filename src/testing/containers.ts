/** Archives for tests. Those in containers/ hold simulated data, and come from scripts/containerFixtures.ts. */
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';

export const fixture = (name: string) => readFileSync(new URL(`containers/${name}`, import.meta.url));

export interface RawMember {
  name: string | Uint8Array;
  content: Uint8Array;
  /** As stored, where that differs from the content. */
  data?: Uint8Array;
  method?: number;
  /** These two override the truth in the directory. */
  size?: number;
  offset?: number;
}

/** Little-endian fields, each given as its width and value. */
function fields(...pairs: number[]) {
  const bytes: number[] = [];
  for (let at = 0; at < pairs.length; at += 2)
    for (let place = 0; place < pairs[at]; place++)
      bytes.push(Math.floor(pairs[at + 1] / 256 ** place) % 256);
  return Buffer.from(bytes);
}

/** A zip with a Zip64 end record, of members that usual tools will not write. */
export function rawZip(members: RawMember[]) {
  const [body, directory]: Uint8Array[][] = [[], []];
  let at = 0;
  for (const {
    content,
    data = content,
    method = 0,
    size = content.length,
    offset = at,
    ...member
  } of members) {
    const name = Buffer.from(member.name);
    const shared = fields(4, 45, 2, method, 4, 0, 4, crc32(content), 4, data.length, 4, size, 4, name.length);
    body.push(fields(4, 0x04034b50), shared, name, data);
    directory.push(fields(4, 0x02014b50, 2, 45), shared, fields(10, 0, 4, offset), name);
    at += 30 + name.length + data.length;
  }
  const records = Buffer.concat(directory);
  return Buffer.concat([
    Buffer.concat(body),
    records,
    fields(
      4,
      0x06064b50,
      8,
      44,
      2,
      45,
      10,
      45,
      8,
      members.length,
      8,
      members.length,
      8,
      records.length,
      8,
      at,
    ),
    fields(8, 0x07064b50, 8, at + records.length, 4, 1),
    fields(8, 0x06054b50, 4, 0xffffffff, 4, 0xffffffff, 4, 0xffffffff, 2, 0),
  ]);
}
