/** Files that other parts of a feed call for or rule out. */
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { aboutFile } from '../structure/subject';

const MISSING: Rule = {
  code: 'MissingConditionalFile',
  severity: 'Error',
  explanation: 'A feed with translations needs feed_info.txt, and one with elevators needs levels.txt.',
  fix: 'Add the file.',
  alsoKnownAs: ['missing_required_file'],
};
const FORBIDDEN: Rule = {
  code: 'NetworksDefinedTwice',
  severity: 'Error',
  explanation: 'Routes are put in networks both by routes.txt and by separate files, which may disagree.',
  fix: 'Keep either network_id in routes.txt, or networks.txt and route_networks.txt.',
  alsoKnownAs: ['route_networks_specified_in_more_than_one_file'],
};

const routesHaveNetworks = (schedule: Schedule): boolean =>
  schedule.table('routes.txt').column('network_id').size > 1;

const CONDITIONS: [Rule, file: string, because: string, holds: (schedule: Schedule) => boolean][] = [
  [
    MISSING,
    'feed_info.txt',
    'the feed has translations',
    (schedule) => schedule.table('translations.txt').rowCount > 0,
  ],
  [
    MISSING,
    'levels.txt',
    'pathways.txt has elevators',
    (schedule) => schedule.table('pathways.txt').column('pathway_mode').numbers.includes(5),
  ],
  [FORBIDDEN, 'networks.txt', 'routes.txt has network_id', routesHaveNetworks],
  [FORBIDDEN, 'route_networks.txt', 'routes.txt has network_id', routesHaveNetworks],
];

export const CONDITIONAL_FILES: ScheduleCheck = {
  rules: [MISSING, FORBIDDEN],
  run(schedule, report) {
    for (const [rule, file, because, holds] of CONDITIONS) {
      const required = rule === MISSING;
      if (schedule.files.has(file) !== required && holds(schedule))
        report(rule, () =>
          aboutFile(file, `${file} is ${required ? 'required' : 'forbidden'}, as ${because}.`),
        );
    }
  },
};
