/** What the columns of a table of positions or trip updates can mean. The keys are public: `--columns` takes them. */

export type TableKind = 'positions' | 'updates';

interface FieldSpec {
  label: string;
  /**
   * The last words of a column's name, run together, the likeliest first. One that starts with `!` is too
   * common a word to follow anything but the names of GTFS-Realtime's messages.
   */
  names: string;
  /** Absent where both kinds have it. */
  only?: TableKind;
}

const SPECS = {
  timestamp: {
    label: 'Time of the report',
    names: `vehicletimestamp positiontime eventtimestamp triptimestamp timestamp recordedattime recordedat gpstime
      fixtime locationtime reporttime reportedat eventtime vehicletime datetime tmstmp !time !ts !tst !epoch !unixtime`,
  },
  feed_timestamp: {
    label: 'Time of the snapshot',
    names:
      'feedtimestamp headertimestamp filetimestamp snapshottimestamp snapshottime feedtime headertime firstseentime',
  },
  fetch_timestamp: {
    label: 'Time of fetching',
    names: `fetchtimestamp fetchtime fetchedat extractts polltimestamp polltime polledat retrievedat requesttime
      downloadtime scrapedat collectedat receivedat ingesttimestamp ingestedat insertedat createdat`,
  },
  last_seen_time: { label: 'Time last seen', names: 'lastseentime', only: 'positions' },
  date: { label: 'Date, where times have none', names: '!date !day' },
  vehicle_id: {
    label: 'Vehicle',
    names:
      'vehicleid vehicleref vehid busid vehiclenumber vehicleno fleetnumber !vid !vehicle !bus !deviceid',
  },
  vehicle_label: { label: 'Vehicle’s label', names: 'vehiclelabel !label' },
  train_id: { label: 'Train (NYCT)', names: 'trainid' },
  trip_id: { label: 'Trip', names: 'tripidscheduled scheduledtripid tripid !trip' },
  trip_id_performed: { label: 'Trip, where that is empty', names: 'tripidperformed' },
  route_id: { label: 'Route', names: 'routeid lineid lineref !route !line' },
  direction_id: { label: 'Direction', names: 'directionid !direction' },
  start_date: { label: 'Trip’s start date', names: 'startdate servicedate' },
  start_time: { label: 'Trip’s start time', names: 'starttime' },
  schedule_relationship: {
    label: 'Trip’s relationship',
    names: 'tripschedulerelationship schedulerelationship',
  },
  block_id: { label: 'Block', names: 'blockid blockref !block' },
  assignment_id: { label: 'Assignment', names: 'assignmentid', only: 'positions' },
  assignment_type: { label: 'Assignment’s type', names: 'assignmenttype', only: 'positions' },
  latitude: { label: 'Latitude', names: 'latitude lat', only: 'positions' },
  longitude: { label: 'Longitude', names: 'longitude lon lng long', only: 'positions' },
  bearing: { label: 'Bearing', names: 'bearing heading !course !hdg', only: 'positions' },
  speed: { label: 'Speed', names: 'speed !spd', only: 'positions' },
  current_status: { label: 'Status', names: 'currentstatus stopstatus !status', only: 'positions' },
  stop_id: { label: 'Stop', names: 'stopid !stop' },
  stop_sequence: {
    label: 'Stop sequence',
    names: 'currentstopsequence scheduledstopsequence stopsequence tripstopsequence stopseq !sequence',
  },
  arrival_time: { label: 'Arrival time', names: 'arrivaltime arrivaltimestamp !arrival', only: 'updates' },
  departure_time: {
    label: 'Departure time',
    names: 'departuretime departuretimestamp !departure',
    only: 'updates',
  },
  arrival_delay: { label: 'Arrival delay', names: 'arrivaldelay', only: 'updates' },
  departure_delay: { label: 'Departure delay', names: 'departuredelay', only: 'updates' },
  delay: { label: 'Trip’s delay', names: 'tripdelay !delay', only: 'updates' },
  stop_schedule_relationship: {
    label: 'Stop’s relationship',
    names:
      'stopschedulerelationship stoptimeupdateschedulerelationship stoptimeupdatesschedulerelationship stoptimeschedulerelationship',
    only: 'updates',
  },
  entity_id: { label: 'Entity', names: 'entityid', only: 'updates' },
} satisfies Record<string, FieldSpec>;

export type Field = keyof typeof SPECS;
export const FIELDS: Record<Field, FieldSpec> = SPECS;
export const FIELD_NAMES = Object.keys(FIELDS) as Field[];

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a user has said of the tables that have one header. Whatever is absent is worked out. */
export interface TableAnswer {
  /** The column's name, or empty to use none. */
  columns?: Partial<Record<Field, string>>;
  /** Of times that state none. */
  zone?: string;
  dateOrder?: DateOrder;
}
