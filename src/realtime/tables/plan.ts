/** Decides how to read the tables that have one header, from their first rows and whatever the user has said. */
import { DAY, HOUR, localDay, MINUTE, utcOffset } from '../../base/time';
import type { Schedule } from '../../schedule/schedule';
import { middleOf, zoneOfPlace } from '../../schedule/timeZone';
import { arrivalOf, departureOf, lastCallOf } from '../../schedule/trips';
import { CLOCKS, kindsOf, mapColumns, type Mapping, missingFields } from './columns';
import { onDate, ROUNDED } from './fieldReader';
import { DATE_ORDERS, type DateOrder, type Field, FIELDS, type TableAnswer, type TableKind } from './fields';
import type { Sample } from './forms';
import { quote } from './notes';
import type { TablePlan } from './rows';
import {
  instantOf,
  isNothing,
  isRounded,
  parseDay,
  parseId,
  parseNumber,
  parseTime,
  parseTimeOfDay,
  type WrittenTime,
} from './values';

/** What only the user can settle. All but `zone` keep the tables from being read. */
export interface Doubt {
  about: 'columns' | 'dateOrder' | 'zone';
  details: string;
  /** How to settle it in the command. */
  advice: string;
}

export interface Planned {
  /** One for each kind of row. */
  plans: TablePlan[];
  doubt?: Doubt;
  /** What was worked out or noticed, which the user should know. */
  remarks: string[];
}

export interface Surroundings {
  /** The zone that the user has set for local times. */
  timeZone: string | null;
  /** Is called only where times have no zone. */
  schedules(): readonly Schedule[];
  /** Days that the tables' paths name, counted from 1970. */
  namedDays: readonly number[];
}

const TIMES = [...CLOCKS, 'arrival_time', 'departure_time'] as const;
/** A time of fetching that is usually further than this from the rows' own is when they were loaded. */
const LONGEST_DELIVERY = 5 * MINUTE;
/** A vehicle is seen on a trip from about this long before its start until as long after its end. */
const TRIP_SLACK = 20 * MINUTE;
/** For a trip whose end is not known. */
const USUAL_TRIP = 90 * MINUTE;
/** A zone fits where this share of rows agree with it, and half as many with any other. */
const LEAST_AGREEMENT = 0.5;
/** Fewer times than this can all fall on whole minutes by chance. */
const FEWEST_MINUTES = 5;

export function planTables(sample: Sample, answer: TableAnswer, surroundings: Surroundings): Planned {
  const kinds = kindsOf(sample.columns, answer.columns);
  const planned = kinds.map((kind) => new Planner(sample, kind, answer, surroundings).plan(kinds.length > 1));
  return {
    plans: planned.flatMap(({ plans }) => plans),
    doubt: planned.find(({ doubt }) => doubt)?.doubt,
    remarks: [...new Set(planned.flatMap(({ remarks }) => remarks))],
  };
}

class Planner {
  private readonly mapping: Mapping;
  private readonly remarks: string[] = [];
  private dateOrder: DateOrder | undefined;
  private schedules: readonly Schedule[] = [];

  constructor(
    private readonly sample: Sample,
    private readonly kind: TableKind,
    private readonly answer: TableAnswer,
    private readonly surroundings: Surroundings,
  ) {
    this.mapping = mapColumns(sample.columns, kind, answer.columns);
    this.dateOrder = answer.dateOrder;
  }

  plan(isMixed: boolean): Planned {
    const { kind, remarks } = this;
    const obstacle = this.doubtOfColumns() ?? this.settleDateOrder() ?? this.doubtOfTimes();
    if (obstacle) return { plans: [], doubt: obstacle, remarks };
    const { zone, doubt } = this.settleZone();
    if (doubt && !zone) return { plans: [], doubt, remarks };
    const clock = this.chooseClock(zone);
    const columns = this.answer.columns;
    return { plans: [{ kind, columns, clock, isMixed, zone, dateOrder: this.dateOrder }], doubt, remarks };
  }

  private texts(field: Field): string[] {
    const column = this.mapping[field];
    return this.sample.rows.map((row) => (column === undefined || isNothing(row[column]) ? '' : row[column]));
  }

  private tripIds(): string[] {
    const field = (['trip_id', 'trip_id_performed', 'assignment_id'] as const).find((each) =>
      this.texts(each).some(Boolean),
    );
    return this.texts(field ?? 'trip_id').map(parseId);
  }

  private name(field: Field): string {
    return this.sample.columns[this.mapping[field]!];
  }

  private times(field: Field, order = this.dateOrder): (WrittenTime | null)[] {
    const dates = this.texts('date' in this.mapping ? 'date' : 'start_date');
    return this.texts(field).map((text, row) =>
      text ? (parseTime(text, order) ?? onDate(text, dates[row], order)) : null,
    );
  }

  private instants(field: Field, zone: string | undefined): number[] {
    return this.times(field).map((time) =>
      !time ? NaN : time.isWallClock ? instantOf(time.seconds, zone ?? 'UTC', NaN) : time.seconds,
    );
  }

  private doubtOfColumns(): Doubt | undefined {
    const { columns } = this.sample;
    const missing = missingFields(this.kind, this.mapping);
    if (missing.length === 0) return undefined;
    const option = missing.map((field) => `${field}=COLUMN`).join(',');
    return {
      about: 'columns',
      details: `No column is known to hold: ${missing.map((field) => FIELDS[field].label.toLowerCase()).join(', ')}.`,
      advice: `The columns are ${columns.join(', ')}. Say which is which, as in --columns ${option}`,
    };
  }

  /** From a date that can be read only one way, or else from which way agrees with the dates in other columns and in paths. */
  private settleDateOrder(): Doubt | undefined {
    if (this.dateOrder) return undefined;
    const fields = [...TIMES, 'date', 'start_date'] as const;
    const texts = [...new Set(fields.flatMap((field) => this.texts(field)))];
    const dayOf = (text: string, order?: DateOrder): number =>
      Math.floor((parseTime(text, order)?.seconds ?? NaN) / DAY) || parseDay(text, order);
    const open = texts.filter((text) => !dayOf(text) && DATE_ORDERS.some((order) => dayOf(text, order)));
    if (open.length === 0) return undefined;
    const known = [
      ...new Set([...texts.map((text) => dayOf(text)).filter(Boolean), ...this.surroundings.namedDays]),
    ];
    const possible = DATE_ORDERS.filter((order) => open.every((text) => dayOf(text, order)));
    const agreeing = possible.filter((order) =>
      known.some((day) => Math.abs(dayOf(open[0], order) - day) <= 1),
    );
    const orders = possible.length > 1 ? agreeing : possible;
    if (orders.length !== 1)
      return {
        about: 'dateOrder',
        details: `In ${quote(open[0])} the day or the month could come first.`,
        advice: 'Say which, with --columns dates=dmy or --columns dates=mdy',
      };
    [this.dateOrder] = orders;
    if (possible.length > 1)
      this.remarks.push(
        `Dates such as ${quote(open[0])} are read with the ${orders[0] === 'dmy' ? 'day' : 'month'} first, which agrees with its other dates.`,
      );
    return undefined;
  }

  private doubtOfTimes(): Doubt | undefined {
    if (CLOCKS.some((clock) => this.times(clock).some(Boolean))) return undefined;
    const clock = CLOCKS.find((each) => this.texts(each).some(Boolean));
    const text = clock && this.texts(clock).find(Boolean)!;
    const cause = !text
      ? 'Its first rows have no times.'
      : `The ${this.name(clock)} ${quote(text)} ${isRounded(text) ? ROUNDED : parseTimeOfDay(text) >= 0 ? 'has no date' : 'is not a time'}.`;
    return {
      about: 'columns',
      details: cause,
      advice:
        'If another column has the time or the date, say which, as in --columns timestamp=COLUMN,date=COLUMN',
    };
  }

  /** Times without a zone are in UTC about as often as they are local. */
  private settleZone(): { zone?: string; doubt?: Doubt } {
    const field = TIMES.find((each) => this.times(each).some((time) => time?.isWallClock));
    if (!field || this.answer.zone) return { zone: this.answer.zone };
    const example = `Times such as ${quote(this.texts(field).find(Boolean)!)} have no zone`;
    if (/(\b|_)(utc|gmt)$/i.test(this.name(field))) return { zone: 'UTC' };
    this.schedules = this.surroundings.schedules();
    const local = this.surroundings.timeZone ?? this.zoneOfSchedule() ?? this.zoneOfPlaces();
    const zones = [...new Set(local ? [local, 'UTC'] : ['UTC'])];
    const shares = zones.map((zone) => this.agreement(this.instants(field, zone), local));
    const fitting = zones.find(
      (_, at) => shares[at] >= LEAST_AGREEMENT && !(2 * shares[1 - at] > shares[at]),
    );
    const zone = fitting ?? this.surroundings.timeZone;
    if (zone) {
      this.remarks.push(
        `${example}. They are read in ${zone}, ${fitting ? 'which agrees with its other times or its trips' : 'the time zone that is set'}.`,
      );
      return { zone };
    }
    const details = local ? `${example}, and are read as local time in ${local}.` : `${example}.`;
    const advice = 'Say which zone they are in, as in --columns zone=UTC';
    return { zone: local ?? undefined, doubt: { about: 'zone', details, advice } };
  }

  private zoneOfSchedule(): string | null {
    const trips = this.tripIds();
    const { schedules } = this;
    const own = schedules.find(({ tripsById }) => trips.some((id) => tripsById.has(id)));
    return (own ?? (schedules.length === 1 ? schedules[0] : undefined))?.timeZone ?? null;
  }

  private zoneOfPlaces(): string | null {
    const longitudes = this.texts('longitude').map(parseNumber);
    const places = this.texts('latitude')
      .map((text, row) => ({ latitude: parseNumber(text), longitude: longitudes[row] }))
      .filter(
        ({ latitude, longitude }) => latitude !== 0 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180,
      );
    const middle = middleOf(places);
    return middle && zoneOfPlace(middle);
  }

  /** The share of rows in which these instants fit a time that has a zone, or else the hours of the row's trip. */
  private agreement(instants: readonly number[], local: string | null): number {
    const others = TIMES.map((field) => this.times(field));
    const [starts, trips] = [this.texts('start_time').map(parseTimeOfDay), this.tripIds()];
    const fits = instants.flatMap((instant, row) => {
      const other = others.map((times) => times[row]).find((time) => time && !time.isWallClock);
      if (!instant) return [];
      if (other) return [Math.abs(other.seconds - instant) < HOUR / 2];
      const [scheduled, length] = this.hoursOf(trips[row]);
      const start = starts[row] >= 0 ? starts[row] : scheduled;
      if (!local || !(start >= 0)) return [];
      const clock = instant + utcOffset(instant, local) - localDay(instant, local) * DAY;
      return [(clock - start + TRIP_SLACK + 2 * DAY) % DAY < length + 2 * TRIP_SLACK];
    });
    return fits.filter(Boolean).length / fits.length;
  }

  /** When a trip is due to start, in seconds of its day, and how long it takes. */
  private hoursOf(tripId: string): [number, number] {
    for (const { tripsById } of this.schedules) {
      const trip = tripsById.get(tripId);
      if (!trip || trip.to === trip.from) continue;
      const start = departureOf(trip, 0);
      return [trip.frequencies.length > 0 ? NaN : start, arrivalOf(trip, lastCallOf(trip)) - start];
    }
    return [NaN, USUAL_TRIP];
  }

  private chooseClock(zone: string | undefined): TablePlan['clock'] {
    const own = this.instants('timestamp', zone);
    const isUsable = (clock: Field): boolean => {
      const instants = this.instants(clock, zone);
      const lags = instants.map((instant, row) => Math.abs(instant - own[row])).filter((lag) => lag >= 0);
      const isLate =
        clock === 'fetch_timestamp' && 2 * lags.filter((lag) => lag > LONGEST_DELIVERY).length > lags.length;
      return instants.some(Boolean) && !isLate;
    };
    const clock = CLOCKS.find(isUsable)!;
    const minutes = [...new Set(this.texts(clock).filter(Boolean))];
    if (
      minutes.length >= FEWEST_MINUTES &&
      minutes.every((text) => /(^|[ T])\d\d?:\d\d( ?[AP]M)?$/i.test(text))
    )
      this.remarks.push(
        `Times such as ${quote(minutes[0])} have no seconds, as when a spreadsheet saves them, so results can be a minute early. Use the file as it was before.`,
      );
    return clock;
  }
}
