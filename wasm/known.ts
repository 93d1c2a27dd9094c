/** Remembers, by hash, the numbers that JavaScript gave to IDs and descriptors, so that it is asked once for each. */

/** Each slot is a hash and a number. The table starts small, to stay in the processor's cache. */
const SLOT: u32 = 16;
const MOST_SLOTS: u32 = 1 << 19;
const TABLE = __heap_base + 16 - (__heap_base & 15);
/** The snapshot's bytes follow the table. */
export const SNAPSHOT = TABLE + MOST_SLOTS * SLOT;
export const UNKNOWN = i32.MIN_VALUE;

let slots: u32 = 1 << 12;
let used: u32 = 0;

export function forget(): void {
  used = 0;
  memory.fill(TABLE, 0, slots * SLOT);
}

function slotOf(key: u64): usize {
  let slot = ((key >> 40) as u32) & (slots - 1);
  while (load<u64>(TABLE + slot * SLOT) != 0 && load<u64>(TABLE + slot * SLOT) != key)
    slot = (slot + 1) & (slots - 1);
  return TABLE + slot * SLOT;
}

export function recall(hash: u64): i32 {
  const slot = inline.always(slotOf(hash | 1));
  return load<u64>(slot) == 0 ? UNKNOWN : load<i32>(slot, 8);
}

export function remember(hash: u64, value: i32): i32 {
  if (++used > slots >> 1) grow();
  put(hash | 1, value);
  return value;
}

function put(key: u64, value: i32): void {
  const slot = slotOf(key);
  store<u64>(slot, key);
  store<i32>(slot, value, 8);
}

/** The old slots wait beyond the new ones. Where there is no room for that, all is asked again. */
function grow(): void {
  const old = slots;
  const kept = used;
  slots = min(2 * slots, MOST_SLOTS);
  if (slots + old > MOST_SLOTS) return forget();
  const waiting = TABLE + slots * SLOT;
  memory.copy(waiting, TABLE, old * SLOT);
  forget();
  used = kept;
  for (let slot = waiting; slot < waiting + old * SLOT; slot += SLOT)
    if (load<u64>(slot) != 0) put(load<u64>(slot), load<i32>(slot, 8));
}
