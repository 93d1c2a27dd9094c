import { simulate, type SimulationOptions } from '../../src/simulator/simulate';
import { hasSharedData, sharedPath } from '../../src/testing/sharedData';
import { cachedArchive } from './archives';
import { type Contender, tripbook, unzipAlone, unzipAndDecode, validator } from './contenders';

export interface Race {
  /** Describes the input. */
  input: string;
  /** Uncompressed. */
  bytes: number;
  subject: Contender;
  baseline: Contender;
}

export interface Case {
  name: string;
  /** The least that the baseline's time, divided by the subject's, should be. */
  target: number;
  /** `null` where its input is absent. */
  prepare(): Race | null;
}

/** Sized after the MTA's A/C/E feed: about 128 KB, 150 trips and 2,800 stop times a snapshot. */
const NYC_DAY: SimulationOptions = {
  style: 'nyct',
  startTime: 7 * 3600,
  duration: 17.5 * 3600,
  routes: 5,
  stopsPerArm: 11,
  headway: 330,
  lookahead: 2460,
  faults: {
    renamed: 0.02,
    missing: 0.05,
    vanishing: 0.02,
    cancelled: 0.02,
    skippedStops: 0.02,
    rerouted: 0.01,
    steppingBack: 0.05,
    sharedId: 0.005,
    lingering: 0.2,
  },
};

export const CASES: Case[] = [
  {
    name: 'nyc',
    target: 2,
    prepare() {
      const simulation = simulate(NYC_DAY);
      const archive = cachedArchive(simulation);
      const { snapshots, bytes, zippedBytes } = archive;
      if (bytes < 250e6) throw new Error(`The archive holds ${bytes} bytes, short of 250 MB.`);
      return {
        input:
          `${snapshots.toLocaleString('en')} simulated NYC-style snapshots of ${(bytes / snapshots / 1e3).toFixed(0)} KB, ` +
          `${(bytes / 1e6).toFixed(0)} MB in all, ${(zippedBytes / 1e6).toFixed(0)} MB zipped`,
        bytes,
        subject: tripbook(archive, simulation),
        baseline: unzipAndDecode(archive),
      };
    },
  },
  {
    name: 'schedule',
    target: 1 / 2.5,
    prepare() {
      if (!hasSharedData) return null;
      const path = sharedPath('schedules/nyc-bus-2026.zip');
      const input = 'nyc-bus-2026.zip read and validated: 383 MB of text, 46 MB zipped';
      return { input, bytes: 383e6, subject: validator(path, 153_909), baseline: unzipAlone(path) };
    },
  },
];
