/** The MTA's NYCT, railroad and Mercury extensions, which the official bindings lack. */

export const MTA_ENUMS = { NyctDirection: { NORTH: 1, EAST: 2, SOUTH: 3, WEST: 4 } } as const;

/** The fields that they add to the spec's messages. Where two share a number, the first is read. */
export const MTA_FIELDS = {
  FeedHeader: {
    nyct_feed_header: [1001, 'NyctFeedHeader'],
    mercury_feed_header: [1001, 'MercuryFeedHeader'],
  },
  StopTimeUpdate: {
    nyct_stop_time_update: [1001, 'NyctStopTimeUpdate'],
    mta_railroad_stop_time_update: [1005, 'MtaRailroadStopTimeUpdate'],
  },
  TripDescriptor: { nyct_trip_descriptor: [1001, 'NyctTripDescriptor'] },
  Alert: { mercury_alert: [1001, 'MercuryAlert'] },
  EntitySelector: { mercury_entity_selector: [1001, 'MercuryEntitySelector'] },
} as const;

export const MTA_MESSAGES = {
  NyctFeedHeader: {
    nyct_subway_version: [1, 'string'],
    trip_replacement_period: [2, 'TripReplacementPeriod', 'repeated'],
  },
  TripReplacementPeriod: { route_id: [1, 'string'], replacement_period: [2, 'TimeRange'] },
  NyctTripDescriptor: { train_id: [1, 'string'], is_assigned: [2, 'bool'], direction: [3, 'NyctDirection'] },
  NyctStopTimeUpdate: { scheduled_track: [1, 'string'], actual_track: [2, 'string'] },

  MtaRailroadStopTimeUpdate: { track: [1, 'string'], trainStatus: [2, 'string'] },

  MercuryFeedHeader: { mercury_version: [1, 'string'] },
  MercuryAlert: {
    created_at: [1, 'uint64'],
    updated_at: [2, 'uint64'],
    alert_type: [3, 'string'],
    station_alternative: [4, 'MercuryStationAlternative', 'repeated'],
    service_plan_number: [5, 'string', 'repeated'],
    general_order_number: [6, 'string', 'repeated'],
    display_before_active: [7, 'uint64'],
    human_readable_active_period: [8, 'TranslatedString'],
    directionality: [9, 'uint64'],
    affected_stations: [10, 'EntitySelector', 'repeated'],
    screens_summary: [11, 'TranslatedString'],
    no_affected_stations: [12, 'bool'],
    clone_id: [13, 'string'],
  },
  MercuryStationAlternative: {
    affected_entity: [1, 'EntitySelector'],
    notes: [2, 'TranslatedString'],
  },
  MercuryEntitySelector: { sort_order: [1, 'string'] },
} as const;
