/** The optional street map. It is laid under the overlays, so that its failure costs them nothing. */
import type { StyleSpecification } from 'maplibre-gl';
import { parseUrl } from '../../base/url';
import { useEffect, useState } from 'react';
import { readPreference, savePreference } from '../state/preferences';
import { createStore } from '../state/store';
import type { Theme } from '../state/theme';
import { FLOOR, type MapLibre } from './canvas';

const PREFIX = 'streets-';

export const USUAL_STYLES: Record<Theme, string> = {
  light: 'https://tiles.openfreemap.org/styles/positron',
  dark: 'https://tiles.openfreemap.org/styles/dark',
};

/** Empty for the usual style. */
export const ownStyle = createStore(readPreference('streetStyle') ?? '');

export function chooseStyle(url: string): void {
  savePreference('streetStyle', url || null);
  ownStyle.set(url);
}

export const hostOf = (url: string): string => parseUrl(url, location.href)?.host ?? url;

function lay(map: MapLibre, style: StyleSpecification, base: string): void {
  const absolute = (url: string): string =>
    new URL(url, base).href.replaceAll('%7B', '{').replaceAll('%7D', '}');
  if (style.glyphs) map.setGlyphs(absolute(style.glyphs));
  if (typeof style.sprite === 'string') map.setSprite(absolute(style.sprite));
  for (const [id, source] of Object.entries(style.sources)) {
    if ('url' in source && source.url) source.url = absolute(source.url);
    if ('tiles' in source) source.tiles = source.tiles?.map(absolute);
    map.addSource(PREFIX + id, source);
  }
  for (const layer of style.layers) {
    if ('source' in layer) layer.source = PREFIX + layer.source;
    map.addLayer({ ...layer, id: PREFIX + layer.id }, FLOOR);
  }
}

function lift(map: MapLibre): void {
  // A map that was removed has no style.
  const style = map.getStyle() as StyleSpecification | undefined;
  if (!style) return;
  for (const { id } of style.layers) if (id.startsWith(PREFIX)) map.removeLayer(id);
  for (const id of Object.keys(style.sources)) if (id.startsWith(PREFIX)) map.removeSource(id);
  if (style.glyphs) map.setGlyphs(null);
}

/** Shows the style at `url`, if any, and tells whether it failed. */
export function useStreets(map: MapLibre, url: string | null): boolean {
  const [failed, setFailed] = useState<string | null>(null);
  useEffect(() => {
    if (url === null) return;
    const request = new AbortController();
    const errors = map.on('error', (event) => {
      if ('sourceId' in event && String(event.sourceId).startsWith(PREFIX)) setFailed(url);
    });
    fetch(url, { signal: request.signal })
      .then(async (response) => {
        const style = await response.json();
        if (!request.signal.aborted) lay(map, style, response.url);
      })
      .catch(() => request.signal.aborted || setFailed(url));
    return () => {
      request.abort();
      errors.unsubscribe();
      setFailed(null);
      lift(map);
    };
  }, [map, url]);
  return url !== null && failed === url;
}
