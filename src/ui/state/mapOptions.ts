/** What the map shows. The choices outlast a visit to another view, but not the page. */
import { createStore } from './store';

export type StopMeasure = 'events' | 'delay' | 'headway';
export type SegmentMeasure = 'speed' | 'lost';
export type Overlay =
  'routes' | 'stops' | 'names' | 'zones' | 'detours' | 'vehicles' | 'issues' | 'alerts' | 'streets';

export interface MapOptions extends Record<Overlay, boolean> {
  stopMeasure: StopMeasure | '';
  segmentMeasure: SegmentMeasure | '';
  /** Narrows issues to one rule. */
  rule: string;
}

export const mapOptions = createStore<MapOptions>({
  routes: true,
  stops: true,
  names: true,
  zones: true,
  detours: true,
  vehicles: true,
  issues: false,
  alerts: false,
  streets: false,
  stopMeasure: '',
  segmentMeasure: '',
  rule: '',
});

export const changeOptions = (change: Partial<MapOptions>): void =>
  mapOptions.set({ ...mapOptions.get(), ...change });
