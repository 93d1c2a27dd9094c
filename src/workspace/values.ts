/** Plain data as bytes: the length of some JSON, the JSON, then the typed arrays that it points to. */

const ARRAYS = { Uint8Array, Uint16Array, Int32Array, Uint32Array, Float64Array };
type ArrayName = keyof typeof ARRAYS;

/** What JSON cannot hold is written as an object with the key `$`. */
type Tagged =
  | { $: 'Map'; entries: [unknown, unknown][] }
  | { $: 'number'; text: string }
  | { $: ArrayName; start: number; bytes: number };

/** In parts, which share the memory of the value's arrays. */
export function encodeValue(value: unknown): Uint8Array<ArrayBuffer>[] {
  const arrays: Uint8Array<ArrayBuffer>[] = [];
  let end = 0;
  const json = JSON.stringify(value, (_, part: unknown): unknown => {
    if (part instanceof Map) return { $: 'Map', entries: [...part] };
    if (typeof part === 'number' && !Number.isFinite(part)) return { $: 'number', text: String(part) };
    if (!ArrayBuffer.isView(part)) return part;
    arrays.push(new Uint8Array(part.buffer as ArrayBuffer, part.byteOffset, part.byteLength));
    return {
      $: (part as Uint8Array)[Symbol.toStringTag],
      start: (end += part.byteLength) - part.byteLength,
      bytes: part.byteLength,
    };
  });
  const text = new TextEncoder().encode(json);
  return [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...arrays];
}

export function decodeValue(bytes: Uint8Array<ArrayBuffer>): unknown {
  const arraysStart = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return JSON.parse(
    new TextDecoder().decode(bytes.subarray(4, arraysStart)),
    (_, part: Tagged | null): unknown => {
      if (part?.$ === undefined) return part;
      if (part.$ === 'Map') return new Map(part.entries);
      if (part.$ === 'number') return Number(part.text);
      return new ARRAYS[part.$](
        bytes.slice(arraysStart + part.start, arraysStart + part.start + part.bytes).buffer,
      );
    },
  );
}
