/** How routes are named and coloured. */
import { getOrAdd } from '../../../base/collections';
import { fullRouteName } from '../../../schedule/labels';
import type { Route } from '../../../schedule/network';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { enumName, type NoticeCode, type NoticeSample, sampleAt } from '../notices';
import { relatedRoute } from '../plausibility/subjects';
import { atRow } from '../reference/findings';
import { quote } from '../structure/subject';

const LONGEST_SHORT_NAME = 12;
/** On a scale of 255. The web's guidelines ask for 125, but a route's name is set in large type. */
const LEAST_CONTRAST = 72;

const SAME_NAMES: Rule = {
  code: 'DuplicateRouteName',
  severity: 'Warning',
  explanation:
    'Two routes of one agency and mode have the same short and long names, so riders cannot tell them apart.',
  fix: 'Merge them if they are directions or variants of one route. Otherwise give each its own name.',
  alsoKnownAs: ['duplicate_route_name'],
};
const LONG_SHORT_NAME: Rule = {
  code: 'RouteShortNameTooLong',
  severity: 'Warning',
  explanation: `A short name has more than ${LONGEST_SHORT_NAME} characters, and will be cut off where apps show it as a badge.`,
  fix: 'Move it to route_long_name, and keep the short name for a number or a code.',
  alsoKnownAs: ['route_short_name_too_long'],
};
const REPEATED_NAME: Rule = {
  code: 'RouteLongNameRepeatsShortName',
  severity: 'Warning',
  explanation:
    'A long name begins with the short name. Apps show the two side by side, so riders read it twice.',
  fix: 'Take the short name out of route_long_name.',
  alsoKnownAs: ['route_long_name_contains_short_name'],
};
const DESCRIPTION: Rule = {
  code: 'RouteDescriptionRepeatsName',
  severity: 'Warning',
  explanation: 'A route’s description says no more than its name.',
  fix: 'Say something more in route_desc, or leave it empty.',
  alsoKnownAs: ['same_name_and_description_for_route'],
};
const CONTRAST: Rule = {
  code: 'LowRouteColorContrast',
  severity: 'Warning',
  explanation: 'A route’s text is about as light as the colour behind it, and so is hard to read.',
  fix: 'Use FFFFFF as route_text_color on a dark route_color, and 000000 on a light one.',
  alsoKnownAs: ['route_color_contrast'],
};

/** The brightness of `#rrggbb`, by the weights of ITU-R BT.601. */
function luma(color: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  return Math.trunc(0.3 * red + 0.59 * green + 0.11 * blue);
}

/** "1 Main Street" repeats the short name 1, but "10th Avenue" does not. */
function repeatsShortName({ shortName, longName }: Route): boolean {
  return (
    shortName !== '' &&
    longName.toLowerCase().startsWith(shortName.toLowerCase()) &&
    /^($|[ \t()-])/.test(longName.slice(shortName.length))
  );
}

export const ROUTE_PRACTICE_CHECK: ScheduleCheck = {
  rules: [SAME_NAMES, LONG_SHORT_NAME, REPEATED_NAME, DESCRIPTION, CONTRAST],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const table = schedule.table('routes.txt');
    const firsts = new Map<string, Route>();
    for (const route of schedule.routes) {
      const { row, shortName, longName, color, textColor } = route;
      const fault = (rule: Rule, details: string, code: NoticeCode, sample: NoticeSample): void => {
        report(rule, () => ({ ...atRow(table, row, details), objectName: route.name }));
        notice(code, () => ({ ...sampleAt(table, row, 'routeId csvRowNumber'), ...sample }));
      };
      if (shortName.length > LONGEST_SHORT_NAME)
        fault(
          LONG_SHORT_NAME,
          `${quote(shortName)} has ${shortName.length} characters.`,
          'route_short_name_too_long',
          { routeShortName: shortName },
        );
      if (repeatsShortName(route))
        fault(
          REPEATED_NAME,
          `${quote(longName)} begins with the short name ${quote(shortName)}.`,
          'route_long_name_contains_short_name',
          { routeShortName: shortName, routeLongName: longName },
        );
      const routeDesc = table.column('route_desc').text(row);
      const specifiedField = ['route_short_name', 'route_long_name'].find(
        (field) => table.column(field).text(row).toLowerCase() === routeDesc.toLowerCase(),
      );
      if (routeDesc !== '' && specifiedField)
        fault(
          DESCRIPTION,
          `route_desc ${quote(routeDesc)} is also the ${specifiedField}.`,
          'same_name_and_description_for_route',
          { routeDesc, specifiedField },
        );
      if (color && textColor && Math.abs(luma(color) - luma(textColor)) < LEAST_CONTRAST)
        fault(CONTRAST, `The text is ${textColor}, on ${color}.`, 'route_color_contrast', {
          routeColor: color.toUpperCase(),
          routeTextColor: textColor.toUpperCase(),
        });

      const agencyId = table.column('agency_id').text(row);
      const isBasic = enumName('route_type', route.type) !== 'UNRECOGNIZED';
      const routeTypeValue = isBasic ? route.type : -1;
      const key = JSON.stringify([shortName, longName, routeTypeValue, agencyId]);
      const first = getOrAdd(firsts, key, () => route);
      if (first === route) continue;
      notice('duplicate_route_name', () => ({
        ...sampleAt(table, first.row, 'csvRowNumber1 routeId1'),
        ...sampleAt(table, row, 'csvRowNumber2 routeId2 routeShortName routeLongName'),
        routeTypeValue,
        agencyId,
      }));
      // Routes with no name at all are reported for that.
      if (first.mode === route.mode && shortName + longName !== '')
        report(SAME_NAMES, () => ({
          ...atRow(table, row, `Route ${first.id} is also named ${quote(fullRouteName(route))}.`),
          objectName: route.name,
          related: [relatedRoute(first)],
        }));
    }
  },
};
