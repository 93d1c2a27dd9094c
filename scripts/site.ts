/** What makes the built page a locked-down site and an installable app. */
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import manifest from '../package.json' with { type: 'json' };

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "manifest-src 'self'",
  // Users name the address of a file to open, so no list of hosts would do.
  "connect-src 'self' https: http:",
  "base-uri 'none'",
  "form-action 'none'",
];

/** In the page, as a plain host sets no headers. The development server needs inline code, so it goes without. */
export const contentSecurityPolicy = (): Plugin => ({
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      (charset) =>
        `${charset}\n    <meta http-equiv="Content-Security-Policy" content="${POLICY.join('; ')}" />`,
    ),
});

export const offlineApp = (): Plugin[] =>
  VitePWA({
    // src/ui/state/updates.ts registers the worker and decides when it is replaced.
    injectRegister: false,
    includeManifestIcons: false,
    workbox: {
      globPatterns: ['**/*.{html,js,mjs,css,svg,png,wasm,md,zip}'],
      maximumFileSizeToCacheInBytes: 8e6,
      clientsClaim: true,
      inlineWorkboxRuntime: true,
      ignoreURLParametersMatching: [/./],
      navigateFallback: null,
    },
    manifest: {
      name: 'Tripbook',
      short_name: 'Tripbook',
      description: manifest.description,
      theme_color: '#1660c4',
      icons: [
        { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
        { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
        { src: 'icon-maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
      ],
      // Opening a file adds it to the open window, where the default would load the page anew.
      launch_handler: { client_mode: 'focus-existing' },
      file_handlers: [
        {
          action: './',
          accept: {
            'application/x-tripbook': ['.tripbook'],
            'application/zip': ['.zip'],
            'application/x-tar': ['.tar'],
            'application/gzip': ['.gz', '.tgz'],
            'application/x-bzip2': ['.bz2'],
            'application/x-xz': ['.xz'],
            'application/zstd': ['.zst'],
            'application/x-protobuf': ['.pb', '.gtfs', '.gtfsrt'],
          },
        },
      ],
    },
  });
