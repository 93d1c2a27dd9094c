/** `report.json`: a schedule's notices in the shape of the report of MobilityData's validator. */
import { version } from '../../package.json';
import { isoDate } from '../base/time';
import type { CanonicalFindings } from '../validation/schedule/canonical';
import { summaryOf } from '../validation/schedule/canonical/summary';

/** ISO 3166's code for an unknown country. */
const NO_COUNTRY = 'ZZ';

/** It has no time of writing, so that the same feed and day always give the same bytes. */
export function canonicalReport({ feed, notices, options }: CanonicalFindings): Blob {
  const summary = {
    validatorVersion: `tripbook ${version}`,
    gtfsInput: feed.schedule.name,
    validationReportName: 'report.json',
    countryCode: options.country ?? NO_COUNTRY,
    dateForValidation: isoDate(options.today),
    ...summaryOf(feed),
  };
  return new Blob([JSON.stringify({ summary, notices }, null, 2), '\n'], { type: 'application/json' });
}
