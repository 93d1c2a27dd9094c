import { expect, test } from 'vitest';
import { looksLikeCustomRules, parseCustomRules } from './customRules';

test.each([
  'max_bus_speed:\u00a010\nmax_cable_car_speed: "100.5"\n',
  'max_bus_speed: 10\nmax_cable_car_speed: 100.5\n',
  '\ufeff# Ours\r\nmax_bus_speed: 10 # km/h\r\nmax_rail_speed:\r\nmax_cable_car_speed: 100.5',
  'max_bus_speed: 10\rmax_cable_car_speed: 100.5\r',
  '{"max_bus_speed": 10, "max_cable_car_speed": 100.5}',
])('reads %j', async (text) => {
  expect(looksLikeCustomRules(text)).toBe(true);
  expect(await parseCustomRules(text)).toEqual({ bus: 10, cable_car: 100.5 });
});

test.each([
  ['hello', /^Line 1: expected lines such as/],
  ['max_bus_speed: 10\nmax_boat_speed: 5', /^Line 2: "max_boat_speed" is not a rule/],
  ['\n\nmax_bus_speed: fast', /^Line 3: max_bus_speed must be a number.*"fast"/],
  ['max_bus_speed: -1', /^Line 1: max_bus_speed must be a number/],
  ['max_bus_speed: 1\nmax_bus_speed: 2', /^Line 2: this is not valid YAML/],
])('names the line and cause in %j', async (text, message) => {
  await expect(parseCustomRules(text)).rejects.toThrow(message);
});

test('other text is not taken for rules', () => {
  expect(looksLikeCustomRules('route_id,max_bus_speed\nR,10\n')).toBe(false);
});
