/** How the columns of the measures' tables are titled, sized and drawn. */

const asPercent = (text: string): string => `${Number(text).toFixed(1)}%`;

export const formatHour = (hour: string | number): string => `${String(hour).padStart(2, '0')}:00`;

export const MEASURE_COLUMNS = {
  hour: { width: 84, help: 'The local hour, over all days', draw: formatHour },
  next_stop_id: { title: 'Next stop', width: 100 },
  next_stop_name: { width: 220 },
  sample_size: { width: 110 },
  median: { width: 120 },
  p10: { title: '10th percentile', width: 130 },
  p90: { title: '90th percentile', width: 130 },
  scheduled_median: { width: 150 },
  bunched_percent: { title: 'Bunched', draw: asPercent },
  bunched: { title: 'Number bunched', width: 145 },
  against_schedule: { title: 'With a schedule', width: 140, help: 'Headways that have a scheduled one' },
  against_typical: { title: 'Without one', help: 'Headways judged against the typical one' },
  mean_wait: { width: 120 },
  scheduled_wait: { width: 135 },
  excess_wait: { width: 120 },
  on_time_percent: { title: 'On time', width: 96, draw: asPercent },
  early_percent: { title: 'Early', width: 84, draw: asPercent },
  late_percent: { title: 'Late', width: 84, draw: asPercent },
  median_delay: { width: 125 },
  p10_delay: { title: '10th pct. delay', width: 130 },
  p90_delay: { title: '90th pct. delay', width: 130 },
  run_percent: { title: 'Share run', width: 100, draw: asPercent },
  run: { width: 84 },
  run_in_part: { help: 'Cut short, or ran without serving this stop' },
  not_run: { width: 96, help: 'Cancelled, or never left its first stop' },
};
