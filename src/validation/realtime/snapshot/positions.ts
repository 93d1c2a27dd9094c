/** VehiclePosition and Position. */
import { VEHICLE_STATUS, type VehiclePosition } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import { UNKNOWN_VALUE } from './descriptors';
import type { Fault, SnapshotReport } from './report';

const INVALID_POSITION: Rule = {
  code: 'InvalidVehiclePosition',
  severity: 'Error',
  explanation: 'A position lacks its latitude or longitude, or has one that is out of range.',
  fix: 'Give both in WGS 84 degrees, or leave the position out.',
  alsoKnownAs: ['E026'],
};

const AT_ORIGIN: Rule = {
  code: 'VehicleAtZeroZero',
  severity: 'Warning',
  explanation: 'A vehicle is at latitude 0 and longitude 0, which usually means that it has no fix.',
  fix: 'Leave the position out when it is unknown.',
};

const INVALID_BEARING: Rule = {
  code: 'InvalidBearing',
  severity: 'Error',
  explanation: 'A bearing is not between 0 and 360 degrees.',
  fix: 'Give degrees clockwise from north, or leave the bearing out.',
  alsoKnownAs: ['E027'],
};

const NEGATIVE_SPEED: Rule = {
  code: 'NegativeVehicleSpeed',
  severity: 'Warning',
  explanation: 'A vehicle has a speed below zero.',
  fix: 'Leave the speed out when it is unknown.',
};

export const POSITION_RULES = [INVALID_POSITION, AT_ORIGIN, INVALID_BEARING, NEGATIVE_SPEED];

function fault(rule: Rule, field: string): Fault {
  return {
    rule,
    per: 'vehicle',
    describe: (value) =>
      Number.isNaN(value) ? `has no ${field}` : `has the ${field} ${Number(value.toPrecision(7))}`,
  };
}

const LATITUDE = fault(INVALID_POSITION, 'latitude');
const LONGITUDE = fault(INVALID_POSITION, 'longitude');
const ORIGIN = fault(AT_ORIGIN, 'latitude and longitude');
const BEARING = fault(INVALID_BEARING, 'bearing');
const SPEED = fault(NEGATIVE_SPEED, 'speed');
const STATUS: Fault = {
  ...fault(UNKNOWN_VALUE, 'current_status'),
  per: { field: 'VehiclePosition.current_status' },
};

export function checkPosition(position: VehiclePosition, report: SnapshotReport): void {
  const { subject, status, latitude, longitude, bearing, speed } = position;
  if (status > VEHICLE_STATUS.IN_TRANSIT_TO) report.count(STATUS, subject, status);
  if (!position.hasPosition) return;
  if (!(Math.abs(latitude) <= 90)) report.count(LATITUDE, subject, latitude);
  else if (!(Math.abs(longitude) <= 180)) report.count(LONGITUDE, subject, longitude);
  else if (latitude === 0 && longitude === 0) report.count(ORIGIN, subject);
  if (bearing < 0 || bearing > 360) report.count(BEARING, subject, bearing);
  if (speed < 0) report.count(SPEED, subject, speed);
}
