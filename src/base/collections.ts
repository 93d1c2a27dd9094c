/** Code-unit order, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Text that sorts by `compareText` as people expect: `file2` before `file10`. */
export function naturalKey(text: string): string {
  return text.replace(/\d+/g, (digits) => `0${String.fromCharCode(digits.length)}${digits}`);
}

/** A sorted copy. Each key is computed once. */
export function sortedByText<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return Array.from(items, (item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ item }) => item);
}

export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Gives the first string that it was given with the same text, so that copies can be let go. */
export function internerOfTexts(): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => known.get(text) ?? (known.set(text, text), text);
}

/** Most groups have one item, and an empty array that is pushed to takes room for 17. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: NoInfer<Item>): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function without<Item>(items: readonly Item[], unwanted: readonly Item[]): Item[] {
  const out = new Set(unwanted);
  return items.filter((item) => !out.has(item));
}

export function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

export const sum = (values: Iterable<number>): number => sumOf(values, (value) => value);

/** Each name once, in order, and none that is empty. Filtering first leaves the array no spare room. */
export const distinctNames = (names: readonly string[]): string[] => [
  ...new Set(names.filter((name) => name !== '')),
];

/** The first index below `length` that passes, or `length`. Every index after one that passes must pass. */
export function firstIndexWhere(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** In rising values, the first that is at least this one; or their length. Hot code calls it, and spares itself a closure. */
export function firstIndexFrom(values: readonly number[], least: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] >= least) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** For whole numbers. */
export const firstIndexAfter = (values: readonly number[], value: number): number =>
  firstIndexFrom(values, Math.floor(value) + 1);

export type TypedArray =
  Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A copy with another length. */
export function resized<Values extends TypedArray>(values: Values, length: number): Values {
  const copy = new (values.constructor as new (length: number) => Values)(length);
  copy.set(length < values.length ? values.subarray(0, length) : values);
  return copy;
}

/** At most `count` items, spread evenly from the first on. */
export function evenSample<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_, at) => at % step === 0);
}

/** Empties an array's whole buffer. A large heap is seldom collected, so this gives the memory back at once where the engine allows it. */
export function release({ buffer }: ArrayBufferView): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** 0, 1, 2 and so on. */
export const indices = (count: number): Int32Array => countUp(new Int32Array(count));

export function countUp(into: Int32Array): Int32Array {
  for (let at = 0; at < into.length; at++) into[at] = at;
  return into;
}

/** Gives what `make` gives, which is called only when that is first wanted. */
export function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
