/** How stops are described. */
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { sampleAt } from '../notices';
import { atStop, PLATFORM } from '../reference/findings';
import { quote } from '../structure/subject';

const DESCRIPTION: Rule = {
  code: 'StopDescriptionRepeatsName',
  severity: 'Warning',
  explanation: 'A stop’s description says no more than its name.',
  fix: 'Say something more in stop_desc, such as the side of the street, or leave it empty.',
  alsoKnownAs: ['same_name_and_description_for_stop'],
};
const LONE_PLATFORM: Rule = {
  code: 'PlatformWithoutStation',
  severity: 'Information',
  explanation:
    'A stop has a platform_code but belongs to no station, so apps cannot group it with its neighbours.',
  fix: 'Add the station with location_type 1, and name it in parent_station.',
  alsoKnownAs: ['platform_without_parent_station'],
};

export const STOP_PRACTICE_CHECK: ScheduleCheck = {
  rules: [DESCRIPTION, LONE_PLATFORM],
  suitsLoneStops: true,
  addsNotices: true,
  run(schedule, report, _, notice) {
    const table = schedule.table('stops.txt');
    const [description, platform, parent] = ['stop_desc', 'platform_code', 'parent_station'].map((field) =>
      table.column(field),
    );
    for (const stop of schedule.stops) {
      const { row, name } = stop;
      if (!description.isEmpty(row) && description.text(row).toLowerCase() === name.toLowerCase()) {
        report(DESCRIPTION, () =>
          atStop(stop, `stop_desc ${quote(description.text(row))} is also the stop_name.`),
        );
        notice('same_name_and_description_for_stop', () =>
          sampleAt(table, row, 'csvRowNumber stopId stopDesc'),
        );
      }
      if (stop.locationType === PLATFORM && !platform.isEmpty(row) && parent.isEmpty(row)) {
        report(LONE_PLATFORM, () =>
          atStop(stop, `It is platform ${quote(platform.text(row))}, but has no parent_station.`),
        );
        notice('platform_without_parent_station', () => sampleAt(table, row, 'csvRowNumber stopId stopName'));
      }
    }
  },
};
