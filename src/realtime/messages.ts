/** Every message, field and enum of GTFS-Realtime, with the MTA's NYCT and Mercury extensions. */

// prettier-ignore
export const ENUMS = {
  Incrementality: { FULL_DATASET: 0, DIFFERENTIAL: 1 },
  StopRelationship: { SCHEDULED: 0, SKIPPED: 1, NO_DATA: 2, UNSCHEDULED: 3 },
  TripRelationship: {
    SCHEDULED: 0, ADDED: 1, UNSCHEDULED: 2, CANCELED: 3, REPLACEMENT: 5, DUPLICATED: 6, DELETED: 7, NEW: 8,
  },
  DropOffPickupType: { REGULAR: 0, NONE: 1, PHONE_AGENCY: 2, COORDINATE_WITH_DRIVER: 3 },
  VehicleStopStatus: { INCOMING_AT: 0, STOPPED_AT: 1, IN_TRANSIT_TO: 2 },
  CongestionLevel: {
    UNKNOWN_CONGESTION_LEVEL: 0, RUNNING_SMOOTHLY: 1, STOP_AND_GO: 2, CONGESTION: 3, SEVERE_CONGESTION: 4,
  },
  OccupancyStatus: {
    EMPTY: 0, MANY_SEATS_AVAILABLE: 1, FEW_SEATS_AVAILABLE: 2, STANDING_ROOM_ONLY: 3,
    CRUSHED_STANDING_ROOM_ONLY: 4, FULL: 5, NOT_ACCEPTING_PASSENGERS: 6, NO_DATA_AVAILABLE: 7, NOT_BOARDABLE: 8,
  },
  Cause: {
    UNKNOWN_CAUSE: 1, OTHER_CAUSE: 2, TECHNICAL_PROBLEM: 3, STRIKE: 4, DEMONSTRATION: 5, ACCIDENT: 6, HOLIDAY: 7,
    WEATHER: 8, MAINTENANCE: 9, CONSTRUCTION: 10, POLICE_ACTIVITY: 11, MEDICAL_EMERGENCY: 12, SPECIAL_EVENT: 13,
  },
  Effect: {
    NO_SERVICE: 1, REDUCED_SERVICE: 2, SIGNIFICANT_DELAYS: 3, DETOUR: 4, ADDITIONAL_SERVICE: 5, MODIFIED_SERVICE: 6,
    OTHER_EFFECT: 7, UNKNOWN_EFFECT: 8, STOP_MOVED: 9, NO_EFFECT: 10, ACCESSIBILITY_ISSUE: 11,
  },
  SeverityLevel: { UNKNOWN_SEVERITY: 1, INFO: 2, WARNING: 3, SEVERE: 4 },
  WheelchairAccessible: { NO_VALUE: 0, UNKNOWN: 1, WHEELCHAIR_ACCESSIBLE: 2, WHEELCHAIR_INACCESSIBLE: 3 },
  WheelchairBoarding: { UNKNOWN: 0, AVAILABLE: 1, NOT_AVAILABLE: 2 },
  NyctDirection: { NORTH: 1, EAST: 2, SOUTH: 3, WEST: 4 },
} as const satisfies Record<string, Record<string, number>>;

/** The type names a scalar, an enum or a message. A field without a label is optional. */
export type Field = readonly [number: number, type: string, label?: 'required' | 'repeated'];

/** Fields from this number up are extensions. Where two share a number, the first is read. */
export const FIRST_EXTENSION = 1000;

// prettier-ignore
export const MESSAGES = {
  FeedMessage: { header: [1, 'FeedHeader', 'required'], entity: [2, 'FeedEntity', 'repeated'] },
  FeedHeader: {
    gtfs_realtime_version: [1, 'string', 'required'], incrementality: [2, 'Incrementality'],
    timestamp: [3, 'uint64'], feed_version: [4, 'string'],
    nyct_feed_header: [1001, 'NyctFeedHeader'], mercury_feed_header: [1001, 'MercuryFeedHeader'],
  },
  FeedEntity: {
    id: [1, 'string', 'required'], is_deleted: [2, 'bool'], trip_update: [3, 'TripUpdate'],
    vehicle: [4, 'VehiclePosition'], alert: [5, 'Alert'], shape: [6, 'Shape'], stop: [7, 'Stop'],
    trip_modifications: [8, 'TripModifications'],
  },
  TripUpdate: {
    trip: [1, 'TripDescriptor', 'required'], stop_time_update: [2, 'StopTimeUpdate', 'repeated'],
    vehicle: [3, 'VehicleDescriptor'], timestamp: [4, 'uint64'], delay: [5, 'int32'],
    trip_properties: [6, 'TripProperties'],
  },
  StopTimeEvent: { delay: [1, 'int32'], time: [2, 'int64'], uncertainty: [3, 'int32'], scheduled_time: [4, 'int64'] },
  StopTimeUpdate: {
    stop_sequence: [1, 'uint32'], arrival: [2, 'StopTimeEvent'], departure: [3, 'StopTimeEvent'],
    stop_id: [4, 'string'], schedule_relationship: [5, 'StopRelationship'],
    stop_time_properties: [6, 'StopTimeProperties'], departure_occupancy_status: [7, 'OccupancyStatus'],
    nyct_stop_time_update: [1001, 'NyctStopTimeUpdate'],
  },
  StopTimeProperties: {
    assigned_stop_id: [1, 'string'], stop_headsign: [2, 'string'], pickup_type: [3, 'DropOffPickupType'],
    drop_off_type: [4, 'DropOffPickupType'],
  },
  TripProperties: {
    trip_id: [1, 'string'], start_date: [2, 'string'], start_time: [3, 'string'], shape_id: [4, 'string'],
    trip_headsign: [5, 'string'], trip_short_name: [6, 'string'],
  },
  VehiclePosition: {
    trip: [1, 'TripDescriptor'], position: [2, 'Position'], current_stop_sequence: [3, 'uint32'],
    current_status: [4, 'VehicleStopStatus'], timestamp: [5, 'uint64'], congestion_level: [6, 'CongestionLevel'],
    stop_id: [7, 'string'], vehicle: [8, 'VehicleDescriptor'], occupancy_status: [9, 'OccupancyStatus'],
    occupancy_percentage: [10, 'uint32'], multi_carriage_details: [11, 'CarriageDetails', 'repeated'],
  },
  CarriageDetails: {
    id: [1, 'string'], label: [2, 'string'], occupancy_status: [3, 'OccupancyStatus'],
    occupancy_percentage: [4, 'int32'], carriage_sequence: [5, 'uint32'],
  },
  Alert: {
    active_period: [1, 'TimeRange', 'repeated'], informed_entity: [5, 'EntitySelector', 'repeated'],
    cause: [6, 'Cause'], effect: [7, 'Effect'], url: [8, 'TranslatedString'], header_text: [10, 'TranslatedString'],
    description_text: [11, 'TranslatedString'], tts_header_text: [12, 'TranslatedString'],
    tts_description_text: [13, 'TranslatedString'], severity_level: [14, 'SeverityLevel'],
    image: [15, 'TranslatedImage'], image_alternative_text: [16, 'TranslatedString'],
    cause_detail: [17, 'TranslatedString'], effect_detail: [18, 'TranslatedString'],
    mercury_alert: [1001, 'MercuryAlert'],
  },
  TimeRange: { start: [1, 'uint64'], end: [2, 'uint64'] },
  Position: {
    latitude: [1, 'float', 'required'], longitude: [2, 'float', 'required'], bearing: [3, 'float'],
    odometer: [4, 'double'], speed: [5, 'float'],
  },
  TripDescriptor: {
    trip_id: [1, 'string'], start_time: [2, 'string'], start_date: [3, 'string'],
    schedule_relationship: [4, 'TripRelationship'], route_id: [5, 'string'], direction_id: [6, 'uint32'],
    modified_trip: [7, 'ModifiedTripSelector'], nyct_trip_descriptor: [1001, 'NyctTripDescriptor'],
  },
  ModifiedTripSelector: {
    modifications_id: [1, 'string'], affected_trip_id: [2, 'string'], start_time: [3, 'string'],
    start_date: [4, 'string'],
  },
  VehicleDescriptor: {
    id: [1, 'string'], label: [2, 'string'], license_plate: [3, 'string'],
    wheelchair_accessible: [4, 'WheelchairAccessible'],
  },
  EntitySelector: {
    agency_id: [1, 'string'], route_id: [2, 'string'], route_type: [3, 'int32'], trip: [4, 'TripDescriptor'],
    stop_id: [5, 'string'], direction_id: [6, 'uint32'], mercury_entity_selector: [1001, 'MercuryEntitySelector'],
  },
  TranslatedString: { translation: [1, 'Translation', 'repeated'] },
  Translation: { text: [1, 'string', 'required'], language: [2, 'string'] },
  TranslatedImage: { localized_image: [1, 'LocalizedImage', 'repeated'] },
  LocalizedImage: { url: [1, 'string', 'required'], media_type: [2, 'string', 'required'], language: [3, 'string'] },
  Shape: { shape_id: [1, 'string'], encoded_polyline: [2, 'string'] },
  Stop: {
    stop_id: [1, 'string'], stop_code: [2, 'TranslatedString'], stop_name: [3, 'TranslatedString'],
    tts_stop_name: [4, 'TranslatedString'], stop_desc: [5, 'TranslatedString'], stop_lat: [6, 'float'],
    stop_lon: [7, 'float'], zone_id: [8, 'string'], stop_url: [9, 'TranslatedString'], parent_station: [11, 'string'],
    stop_timezone: [12, 'string'], wheelchair_boarding: [13, 'WheelchairBoarding'], level_id: [14, 'string'],
    platform_code: [15, 'TranslatedString'],
  },
  TripModifications: {
    selected_trips: [1, 'SelectedTrips', 'repeated'], start_times: [2, 'string', 'repeated'],
    service_dates: [3, 'string', 'repeated'], modifications: [4, 'Modification', 'repeated'],
  },
  Modification: {
    start_stop_selector: [1, 'StopSelector'], end_stop_selector: [2, 'StopSelector'],
    propagated_modification_delay: [3, 'int32'], replacement_stops: [4, 'ReplacementStop', 'repeated'],
    service_alert_id: [5, 'string'], last_modified_time: [6, 'uint64'],
  },
  SelectedTrips: { trip_ids: [1, 'string', 'repeated'], shape_id: [2, 'string'] },
  StopSelector: { stop_sequence: [1, 'uint32'], stop_id: [2, 'string'] },
  ReplacementStop: { travel_time_to_stop: [1, 'int32'], stop_id: [2, 'string'] },

  NyctFeedHeader: {
    nyct_subway_version: [1, 'string', 'required'], trip_replacement_period: [2, 'TripReplacementPeriod', 'repeated'],
  },
  TripReplacementPeriod: { route_id: [1, 'string'], replacement_period: [2, 'TimeRange'] },
  NyctTripDescriptor: { train_id: [1, 'string'], is_assigned: [2, 'bool'], direction: [3, 'NyctDirection'] },
  NyctStopTimeUpdate: { scheduled_track: [1, 'string'], actual_track: [2, 'string'] },

  MercuryFeedHeader: { mercury_version: [1, 'string', 'required'] },
  MercuryAlert: {
    created_at: [1, 'uint64', 'required'], updated_at: [2, 'uint64', 'required'], alert_type: [3, 'string', 'required'],
    station_alternative: [4, 'MercuryStationAlternative', 'repeated'], service_plan_number: [5, 'string', 'repeated'],
    general_order_number: [6, 'string', 'repeated'], display_before_active: [7, 'uint64'],
    human_readable_active_period: [8, 'TranslatedString'], directionality: [9, 'uint64'],
    affected_stations: [10, 'EntitySelector', 'repeated'], screens_summary: [11, 'TranslatedString'],
    no_affected_stations: [12, 'bool'], clone_id: [13, 'string'],
  },
  MercuryStationAlternative: {
    affected_entity: [1, 'EntitySelector', 'required'], notes: [2, 'TranslatedString', 'required'],
  },
  MercuryEntitySelector: { sort_order: [1, 'string', 'required'] },
} as const satisfies Record<string, Record<string, Field>>;

export type MessageName = keyof typeof MESSAGES;
export type EnumName = keyof typeof ENUMS;

/** An undeclared field: a number, text, a message of more such fields, other bytes, or a list if it repeats. */
export type UnknownValue = number | string | { hex: string } | UnknownFields | UnknownValue[];
export interface UnknownFields {
  [field: number]: UnknownValue | undefined;
}

type ValueOf<Type> = Type extends MessageName
  ? Message<Type>
  : Type extends EnumName
    ? keyof (typeof ENUMS)[Type] | number
    : Type extends 'string'
      ? string
      : Type extends 'bool'
        ? boolean
        : number;

type Held<Declared> = Declared extends readonly [number, infer Type, 'repeated']
  ? ValueOf<Type>[]
  : Declared extends readonly [number, infer Type, ...unknown[]]
    ? ValueOf<Type>
    : never;

/** A decoded message. Any field may be absent, even a required one. */
export type Message<Name extends MessageName> = {
  -readonly [Key in keyof (typeof MESSAGES)[Name]]?: Held<(typeof MESSAGES)[Name][Key]>;
} & UnknownFields;
