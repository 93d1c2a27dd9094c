/** Shapes, stops, trip modifications and carriages. Few feeds have them, so their decoder loads on demand. */
import { messageOf } from '../../../base/errors';
import type { Message } from '../../../realtime/messages';
import { type Entity, entityIdOf, HOLDS_OTHER } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import { INVALID_START_DATE, INVALID_START_TIME, isBadDate, isBadTime } from './descriptors';
import { type SnapshotReport, requirement } from './report';
import { isPosixTime, NOT_POSIX_TIME } from './timestamps';

const UNREADABLE: Rule = {
  code: 'UnreadableEntity',
  severity: 'Error',
  explanation:
    'A shape, stop, trip modification or carriage is not valid protobuf. The rest of the snapshot is used.',
  fix: 'Encode the feed with the current gtfs-realtime.proto.',
};

const INVALID_CARRIAGES = requirement({
  code: 'InvalidCarriageDetails',
  explanation:
    'The carriages of a vehicle are not numbered 1, 2, 3 and so on, or share an id. Consumers discard misnumbered carriages.',
  fix: 'Give each carriage its own id, and a carriage_sequence counted from the front.',
});

const INVALID_SHAPE = requirement({
  code: 'InvalidRealtimeShape',
  explanation: 'A shape in the realtime feed has no shape_id, or no encoded polyline of two points or more.',
  fix: 'Give the ID and the whole path.',
});

const INVALID_STOP = requirement({
  code: 'InvalidRealtimeStop',
  explanation: 'A stop in the realtime feed lacks its ID, its name or valid coordinates.',
  fix: 'Give stop_id, stop_name, stop_lat and stop_lon.',
});

const INVALID_TEXT = requirement({
  code: 'InvalidStopTranslation',
  explanation:
    'A text of a realtime stop has no translation, a translation without text, or more than one without a language.',
  fix: 'Give at least one translation, and a language for each where there are more.',
});

const INVALID_MODIFICATIONS = requirement({
  code: 'InvalidTripModifications',
  explanation:
    'Trip modifications lack a required part, give start_times for more than one trip, or have replacement stops whose travel times fall.',
  fix: 'Give selected trips with their shape, service dates, and modifications whose selectors and replacement stops each name a stop.',
});

export const RARE_MESSAGE_RULES = [
  UNREADABLE,
  INVALID_CARRIAGES,
  INVALID_SHAPE,
  INVALID_STOP,
  INVALID_TEXT,
  INVALID_MODIFICATIONS,
];

const STOP_TEXTS = [
  'stop_code',
  'stop_name',
  'tts_stop_name',
  'stop_desc',
  'stop_url',
  'platform_code',
] as const;

/** `words` follow "It has". */
type Complain = (rule: Rule, words: string) => void;

export async function checkRareMessages(report: SnapshotReport): Promise<void> {
  const { entities, positions } = report.snapshot;
  const rare = entities.filter(({ holds }) => holds & HOLDS_OTHER);
  for (const { entity, hasCarriages } of positions)
    if (hasCarriages && !(entity.holds & HOLDS_OTHER)) rare.push(entity);
  if (rare.length === 0) return;
  const { decodeMessage } = await import('../../../realtime/messages/decode');
  for (const entity of rare) checkEntity(entity, report, (bytes) => decodeMessage(bytes, 'FeedEntity'));
}

function checkEntity(
  entity: Entity,
  report: SnapshotReport,
  decode: (bytes: Uint8Array) => Message<'FeedEntity'>,
): void {
  if (entity.deleted) return;
  const { bytes } = report.snapshot;
  const complain: Complain = (rule, words) =>
    report.add(rule, 'entity', entityIdOf(bytes, entity), `It has ${words}.`);
  let tree: Message<'FeedEntity'>;
  try {
    tree = decode(bytes.subarray(entity.start, entity.end));
  } catch (error) {
    complain(UNREADABLE, `a message that cannot be decoded: ${messageOf(error)}`);
    return;
  }
  const { vehicle, shape, stop, trip_modifications } = tree;
  checkCarriages(vehicle?.multi_carriage_details ?? [], complain);
  if (shape && !shape.shape_id) complain(INVALID_SHAPE, 'no shape_id');
  if (shape && !isPolyline(shape.encoded_polyline ?? ''))
    complain(INVALID_SHAPE, 'no encoded_polyline of two points or more');
  if (stop) checkStop(stop, complain);
  if (trip_modifications) checkModifications(trip_modifications, complain);
}

function checkCarriages(carriages: Message<'CarriageDetails'>[], complain: Complain): void {
  if (carriages.some(({ carriage_sequence }, at) => carriage_sequence !== at + 1)) {
    const numbers = carriages.map(({ carriage_sequence }) => carriage_sequence ?? 'none');
    complain(INVALID_CARRIAGES, `carriages numbered ${numbers.join(', ')}`);
  }
  const ids = carriages.map(({ id }) => id).filter(Boolean);
  if (new Set(ids).size < ids.length) complain(INVALID_CARRIAGES, 'two carriages with one id');
}

/** A number is characters from `_` to `~` ended by one from `?` to `^`, and a point is two numbers. */
function isPolyline(text: string): boolean {
  const numbers = text.replace(/[_-~]/g, '').length;
  return !/[^?-~]|[_-~]$/.test(text) && numbers >= 4 && numbers % 2 === 0;
}

function checkStop(stop: Message<'Stop'>, complain: Complain): void {
  if (!stop.stop_id) complain(INVALID_STOP, 'no stop_id');
  if (!stop.stop_name) complain(INVALID_STOP, 'no stop_name');
  if (!(Math.abs(stop.stop_lat ?? NaN) <= 90 && Math.abs(stop.stop_lon ?? NaN) <= 180))
    complain(INVALID_STOP, 'no valid stop_lat and stop_lon');
  for (const field of STOP_TEXTS) {
    if (!stop[field]) continue;
    const { translation = [] } = stop[field];
    if (translation.length === 0) complain(INVALID_TEXT, `no translation in ${field}`);
    if (translation.some(({ text }) => text === undefined))
      complain(INVALID_TEXT, `a translation without text in ${field}`);
    if (translation.filter(({ language }) => !language).length > 1)
      complain(INVALID_TEXT, `more than one translation without a language in ${field}`);
  }
}

function checkModifications(message: Message<'TripModifications'>, complain: Complain): void {
  const { selected_trips = [], start_times = [], service_dates = [], modifications = [] } = message;
  for (const [field, values] of Object.entries({ selected_trips, service_dates, modifications }))
    if (values.length === 0) complain(INVALID_MODIFICATIONS, `no ${field}`);
  for (const { trip_ids = [], shape_id } of selected_trips) {
    if (trip_ids.length === 0) complain(INVALID_MODIFICATIONS, 'selected_trips without trip_ids');
    if (!shape_id) complain(INVALID_MODIFICATIONS, 'selected_trips without a shape_id');
  }
  if (start_times.length > 0 && selected_trips.flatMap(({ trip_ids = [] }) => trip_ids).length > 1)
    complain(INVALID_MODIFICATIONS, 'start_times for more than one trip');
  for (const time of start_times.filter(isBadTime)) complain(INVALID_START_TIME, `the start time "${time}"`);
  for (const date of service_dates.filter(isBadDate))
    complain(INVALID_START_DATE, `the service date "${date}"`);
  for (const modification of modifications) checkModification(modification, complain);
}

function checkModification(modification: Message<'Modification'>, complain: Complain): void {
  const { start_stop_selector, end_stop_selector, replacement_stops = [], last_modified_time } = modification;
  if (!start_stop_selector) complain(INVALID_MODIFICATIONS, 'a modification without a start_stop_selector');
  for (const selector of [start_stop_selector, end_stop_selector]) {
    if (selector && !selector.stop_id && selector.stop_sequence === undefined)
      complain(INVALID_MODIFICATIONS, 'a stop selector with neither stop_id nor stop_sequence');
  }
  if (replacement_stops.some(({ stop_id }) => !stop_id))
    complain(INVALID_MODIFICATIONS, 'a replacement stop without a stop_id');
  const times = replacement_stops.flatMap(({ travel_time_to_stop }) => travel_time_to_stop ?? []);
  if (times.some((time, at) => at > 0 && time < times[at - 1]))
    complain(INVALID_MODIFICATIONS, `replacement stops with the travel times ${times.join(', ')}`);
  if (last_modified_time && !isPosixTime(last_modified_time))
    complain(NOT_POSIX_TIME, `the last_modified_time ${last_modified_time}`);
}
