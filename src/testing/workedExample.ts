/** The made-up bus of docs/method.md. */
import { recording, T0 } from './feeds';
import { csvFile, feedFiles } from './schedules';

const STOPS = { Ash: 0, Birch: 400, Cedar: 800, Dock: 1200, Elm: 1600 };
/** Metres from Ash, every 30 s from noon. */
const FIXES = [0, 0, 190, 400, 400, 590, 880, 1130, 1240, 1510, 1600];

const latitudeAt = (metres: number) => 45 + metres / 111_195;
const stops = Object.entries(STOPS);
const due = (at: number) => `12:0${at}:30`;

export const workedExample = () => [
  ...feedFiles({
    ...csvFile(
      'stops',
      'stop_id,stop_name,stop_lat,stop_lon',
    )(stops.map(([name, metres]) => `${name},${name},${latitudeAt(metres)},7`).join(' ')),
    ...csvFile(
      'stop_times',
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
    )(stops.map(([name], at) => `T1,${due(at)},${due(at)},${name},${at + 1}`).join(' ')),
    ...csvFile('trips', 'route_id,service_id,trip_id,shape_id')('R,S,T1,line'),
    ...csvFile(
      'shapes',
      'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence',
    )(`line,45,7,1 line,${latitudeAt(STOPS.Elm)},7,2`),
  }),
  ...recording({
    [-30]: [],
    ...Object.fromEntries(
      FIXES.map((metres, at) => [
        30 * at,
        [
          {
            vehicle: {
              trip: { tripId: 'T1' },
              vehicle: { id: 'bus' },
              timestamp: T0 + 30 * at,
              position: { latitude: latitudeAt(metres), longitude: 7 },
            },
          },
        ],
      ]),
    ),
    [30 * FIXES.length]: [],
  }),
];
