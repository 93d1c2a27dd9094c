import { expect, test } from 'vitest';
import { SCHEMA } from '../../../schedule/schema';
import { table } from '../../../testing/notices/feeds';
import { issuesIn } from '../../../testing/schedules';
import { STRUCTURE_CHECKS } from '.';

test('a feed with Fares v2 and Flex is silent', async () => {
  const feed = {
    ...table('networks', 'network_id', 'N'),
    ...table('route_networks', 'network_id,route_id', 'N,R'),
    ...table('areas', 'area_id', 'AR'),
    ...table('stop_areas', 'area_id,stop_id', 'AR,A', 'AR,B'),
    ...table(
      'timeframes',
      'timeframe_group_id,start_time,end_time,service_id',
      'TF,0:00:00,9:00:00,S',
      'TF,16:00:00,24:00:00,S',
    ),
    ...table(
      'rider_categories',
      'rider_category_id,rider_category_name,is_default_fare_category',
      'AD,Adult,1',
      'CH,Child,',
    ),
    ...table('fare_media', 'fare_media_id,fare_media_type,fare_media_name', 'M,4,App'),
    ...table(
      'fare_products',
      'fare_product_id,rider_category_id,fare_media_id,amount,currency',
      'P,AD,M,2.00,EUR',
      'P,CH,M,1.00,EUR',
      'D,,,-0.50,EUR',
    ),
    ...table(
      'fare_leg_rules',
      'leg_group_id,network_id,from_area_id,from_timeframe_group_id,fare_product_id',
      'G,N,AR,TF,P',
      'G,N,,,P',
    ),
    ...table('fare_leg_join_rules', 'from_network_id,to_network_id', 'N,N'),
    ...table(
      'fare_transfer_rules',
      'from_leg_group_id,to_leg_group_id,transfer_count,fare_transfer_type,fare_product_id',
      'G,G,-1,1,D',
    ),
    ...table('location_groups', 'location_group_id', 'LG'),
    ...table('location_group_stops', 'location_group_id,stop_id', 'LG,A'),
    ...table('booking_rules', 'booking_rule_id,booking_type', 'BR,0'),
    ...table(
      'stop_times',
      'trip_id,location_id,location_group_id,stop_sequence,start_pickup_drop_off_window,end_pickup_drop_off_window,pickup_booking_rule_id',
      'T1,Z,,1,8:00:00,9:00:00,BR',
      'T1,,LG,2,8:00:00,9:00:00,',
    ),
    'locations.geojson': '{"type":"FeatureCollection","features":[{"id":"Z"}]}',
  };
  const rules = STRUCTURE_CHECKS.flatMap((check) => check.rules);
  expect((await issuesIn(feed)).filter(({ rule }) => rules.includes(rule))).toEqual([]);
});

test('the schema has 32 files, whose keys and references name declared fields', () => {
  expect(SCHEMA.size).toBe(32);
  for (const { key, fields } of SCHEMA.values()) {
    expect(Object.keys(fields)).toEqual(expect.arrayContaining([...key]));
    for (const target of Object.values(fields).flatMap(({ references }) => references ?? []))
      expect(SCHEMA.get(target.file)?.fields).toHaveProperty(target.field);
  }
});
