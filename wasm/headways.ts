/**
 * Measures the headways of trips that follow one another, in AssemblyScript. `npm run build:wasm` compiles it into
 * src/analysis/headwaysModule.ts, and src/analysis/headwayGauge.ts lays out what it reads.
 *
 * Calls are sorted into queues, which are the vehicles at one stop. A time of 0 is none.
 */

/** As in src/analysis/headways.ts. */
const LONGEST_HEADWAY: u32 = 3 * 3600;
/** The typical headway is taken afresh from about this many in a row. */
const TYPICAL_STRETCH: i32 = 12;

/** A time in which a stream was up. */
@unmanaged
class Span {
  from: f64;
  to: f64;
}

/** A stream's spans follow it in order. The first is an empty one before all times, and the last one after. */
@unmanaged
class Watch {
  /** How far the span that was last asked about lies from the first, in bytes. */
  place: u64;
}

@unmanaged
class Trip {
  calls: i32;
  /** The address of its `Watch`, or 0 for a trip of no stream. */
  watch: usize;
}

@unmanaged
class Call {
  /** The stop's number, which is overwritten with the address of the call's queue. */
  stop: usize;
  departure: u32;
  scheduled: u32;
}

@unmanaged
class Stop {
  /** The last trip to call, and how often it had called before. */
  trip: i32;
  visit: i32;
  latestQueue: usize;
}

@unmanaged
class Queue {
  /** The same stop's queue before this one. */
  link: usize;
  stop: Stop;
  visit: i32;
  next: usize;
  /** Where its departures and its timetable begin and end. Until there is room for them, the ends count their bytes. */
  first: usize;
  end: usize;
  firstDue: usize;
  endDue: usize;
}

@unmanaged
class Departure {
  time: u32;
  scheduled: u32;
  codes: Codes;
  watch: usize;
}

/** Half seconds counted from 1, as a median may lie between two. 0 is none. */
@unmanaged
class Codes {
  observed: u16;
  scheduled: u16;
  typical: u16;
}

const SPAN = offsetof<Span>();
const TRIP = offsetof<Trip>();
const CALL = offsetof<Call>();
const STOP = offsetof<Stop>();
const QUEUE = offsetof<Queue>();
const DEPARTURE = offsetof<Departure>();
const CODES = offsetof<Codes>();
const TIME: usize = 4;

/** No stretch is twice the usual length. */
const STRETCH = memory.data(4 * 2 * TYPICAL_STRETCH, 4);

let stops: usize = 0;
let queues: usize = 0;
let queuesEnd: usize = 0;
let tripsSoFar: i32 = 0;

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** Takes empty memory from `at` on for so many stops, and gives where that ends. */
export function placeStops(at: usize, count: i32): usize {
  stops = at;
  return at + count * STOP;
}

/** The most that `measure` needs: every call may have a queue of its own. */
export function workBytesPerCall(): usize {
  return QUEUE + DEPARTURE + TIME + 1;
}

/** A trip's second call at a stop is in another queue. */
function queueOf(stop: Stop, next: usize): Queue {
  const visit = stop.trip === tripsSoFar ? stop.visit + 1 : 0;
  stop.trip = tripsSoFar;
  stop.visit = visit;
  for (let at = stop.latestQueue; at !== 0; at = changetype<Queue>(at).link) {
    const known = changetype<Queue>(at);
    if (known.visit === visit && known.next === next) return known;
  }
  const queue = changetype<Queue>(queuesEnd);
  queue.link = stop.latestQueue;
  queue.stop = stop;
  queue.visit = visit;
  queue.next = next;
  queue.end = queue.endDue = 0;
  stop.latestQueue = queuesEnd;
  queuesEnd += QUEUE;
  return queue;
}

function findQueues(trip: Trip, calls: usize, hasDirection: bool): void {
  tripsSoFar++;
  for (let at = 1; at < trip.calls; at++, calls += CALL) {
    const call = changetype<Call>(calls);
    const next = hasDirection ? 0 : changetype<Call>(calls + CALL).stop;
    const queue = queueOf(changetype<Stop>(stops + call.stop * STOP), next);
    call.stop = changetype<usize>(queue);
    if (call.departure !== 0) queue.end += DEPARTURE;
    if (call.scheduled !== 0) queue.endDue += TIME;
  }
}

/** Gives where the queues' room ends. */
function makeRoom(): usize {
  let free = queuesEnd;
  for (let at = queues; at < queuesEnd; at += QUEUE) {
    const queue = changetype<Queue>(at);
    queue.stop.latestQueue = 0;
    queue.first = free;
    queue.firstDue = free + queue.end;
    free = queue.firstDue + queue.endDue;
    queue.end = queue.first;
    queue.endDue = queue.firstDue;
  }
  return free;
}

/** Puts a value in its place among the ascending ones from `first` to `end`, which moves on by one. */
function insert(value: u32, first: usize, end: usize): void {
  for (; end > first && load<u32>(end - TIME) > value; end -= TIME) store<u32>(end, load<u32>(end - TIME));
  store<u32>(end, value);
}

/** It sorts by insertion: trips come in order of their start, and each passes few others. */
function queueUp(trip: Trip, calls: usize, codes: usize): void {
  for (let at = 1; at < trip.calls; at++, calls += CALL, codes += CODES) {
    const call = changetype<Call>(calls);
    const queue = changetype<Queue>(call.stop);
    if (call.scheduled !== 0) {
      insert(call.scheduled, queue.firstDue, queue.endDue);
      queue.endDue += TIME;
    }
    if (call.departure === 0) continue;
    let place = queue.end;
    for (; place > queue.first && changetype<Departure>(place - DEPARTURE).time > call.departure;) {
      memory.copy(place, place - DEPARTURE, DEPARTURE);
      place -= DEPARTURE;
    }
    queue.end += DEPARTURE;
    const departure = changetype<Departure>(place);
    departure.time = call.departure;
    departure.scheduled = call.scheduled;
    departure.codes = changetype<Codes>(codes);
    departure.watch = trip.watch;
  }
}

/** The code of the time between two vehicles. There is none across a break in service, or where the stream was down. */
function codeOf(from: u32, to: u32, watchAt: usize): u16 {
  if (to - from > LONGEST_HEADWAY) return 0;
  if (watchAt !== 0) {
    const watch = changetype<Watch>(watchAt);
    const first = watchAt + offsetof<Watch>();
    let span = first + usize(watch.place);
    while (changetype<Span>(span).from > f64(from)) span -= SPAN;
    while (changetype<Span>(span + SPAN).from <= f64(from)) span += SPAN;
    watch.place = span - first;
    if (f64(to) > changetype<Span>(span).to) return 0;
  }
  return u16(2 * (to - from) + 1);
}

/** `taken` is room for a byte for each time of the timetable. */
function measureQueue(queue: Queue, taken: usize): void {
  const first = queue.firstDue;
  const end = queue.endDue;
  memory.fill(taken, 0, (end - first) / TIME);
  let slot = first;
  for (let at = queue.first + DEPARTURE; at < queue.end; at += DEPARTURE) {
    const own = changetype<Departure>(at);
    const observed = codeOf(changetype<Departure>(at - DEPARTURE).time, own.time, own.watch);
    if (observed === 0) continue;
    own.codes.observed = observed;
    const due = own.scheduled !== 0 ? own.scheduled : own.time;
    // Vehicles leave nearly in the timetable's order, so a walk beats a search.
    while (slot > first && load<u32>(slot - TIME) >= due) slot -= TIME;
    while (slot < end && load<u32>(slot) < due) slot += TIME;
    // Of two that are due together, the second is meant to follow at once.
    while (slot + TIME < end && load<u32>(slot + TIME) === due && load<bool>(taken + (slot - first) / TIME))
      slot += TIME;
    if (slot === first || slot === end) continue;
    store<bool>(taken + (slot - first) / TIME, load<u32>(slot) === due);
    own.codes.scheduled = codeOf(load<u32>(slot - TIME), load<u32>(slot), own.watch);
  }
}

function fillTypical(queue: Queue): void {
  const count = f64((queue.end - queue.first) / DEPARTURE);
  const stretches = max(1, floor(count / TYPICAL_STRETCH + 0.5));
  let from = queue.first;
  for (let stretch = 1.0; stretch <= stretches; stretch++) {
    const to = queue.first + DEPARTURE * usize((stretch * count) / stretches + 0.5);
    let known: usize = 0;
    for (let at = from; at < to; at += DEPARTURE) {
      const observed = changetype<Departure>(at).codes.observed;
      if (observed !== 0) insert(observed, STRETCH, STRETCH + TIME * known++);
    }
    const middle =
      known > 0
        ? load<u32>(STRETCH + TIME * ((known - 1) >> 1)) + load<u32>(STRETCH + TIME * (known >> 1))
        : 0;
    for (; from < to; from += DEPARTURE) changetype<Departure>(from).codes.typical = u16(middle >> 1);
  }
}

/**
 * Writes the `Codes` of each call. The trips lie from `trips` to `calls`, and their calls from there to `codes`. Where no
 * direction is given, the next stop stands for it.
 */
export function measure(trips: usize, calls: usize, codes: usize, work: usize, hasDirection: bool): void {
  memory.fill(codes, 0, work - codes);
  queues = queuesEnd = work;
  for (let at = trips, passed = 0; at < calls; passed += changetype<Trip>(at).calls, at += TRIP)
    findQueues(changetype<Trip>(at), calls + passed * CALL, hasDirection);
  const free = makeRoom();
  for (let at = trips, passed = 0; at < calls; passed += changetype<Trip>(at).calls, at += TRIP)
    queueUp(changetype<Trip>(at), calls + passed * CALL, codes + passed * CODES);
  for (let at = queues; at < queuesEnd; at += QUEUE) {
    measureQueue(changetype<Queue>(at), free);
    fillTypical(changetype<Queue>(at));
  }
}
