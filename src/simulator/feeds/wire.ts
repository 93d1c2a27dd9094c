import protobuf from 'protobufjs/minimal.js';

const VARINT = 0;
const LENGTH_DELIMITED = 2;
const FIXED_32 = 5;

/** Writes protobuf by field number. It builds no message objects, as benchmarks need gigabytes. */
export class Wire {
  private readonly writer = protobuf.Writer.create();

  /** For every field that is not negative: unsigned, enum, bool, and times up to the year 2106. */
  uint(field: number, value: number): this {
    this.writer.uint32((field << 3) | VARINT).uint32(value);
    return this;
  }

  int(field: number, value: number): this {
    this.writer.uint32((field << 3) | VARINT).int32(value);
    return this;
  }

  float(field: number, value: number): this {
    this.writer.uint32((field << 3) | FIXED_32).float(value);
    return this;
  }

  text(field: number, value: string): this {
    this.writer.uint32((field << 3) | LENGTH_DELIMITED).string(value);
    return this;
  }

  /** Starts a nested message, which lasts until `close`. */
  open(field: number): this {
    this.writer.uint32((field << 3) | LENGTH_DELIMITED).fork();
    return this;
  }

  close(): this {
    this.writer.ldelim();
    return this;
  }

  finish(): Uint8Array {
    return this.writer.finish();
  }
}

/** Field numbers, from gtfs-realtime.proto. */
export const MESSAGE = { header: 1, entity: 2 };
export const HEADER = { version: 1, incrementality: 2, timestamp: 3 };
export const ENTITY = { id: 1, isDeleted: 2, tripUpdate: 3, vehicle: 4, alert: 5 };
export const TRIP = { id: 1, startTime: 2, startDate: 3, relationship: 4, route: 5, direction: 6 };
export const UPDATE = { trip: 1, stopTime: 2, vehicle: 3, timestamp: 4, delay: 5 };
export const STOP_TIME = { sequence: 1, arrival: 2, departure: 3, stop: 4, relationship: 5, occupancy: 7 };
export const EVENT = { delay: 1, time: 2 };
export const VEHICLE = { trip: 1, position: 2, sequence: 3, status: 4, timestamp: 5, stop: 7, descriptor: 8 };
export const TIME_RANGE = { start: 1, end: 2 };

export const STOP_RELATIONSHIP = { scheduled: 0, skipped: 1, noData: 2 };
export const VEHICLE_STATUS = { incomingAt: 0, stoppedAt: 1, inTransitTo: 2 };
