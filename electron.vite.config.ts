import { resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { LICENCES_FILE, NONCE_PLACEHOLDER } from './electron/host/pages.ts';
import { collectLicences } from './launcher/licences.js';

export const alias = {
  '@shared': resolve('shared'),
  '@renderer': resolve('renderer'),
  '@resources': resolve('resources'),
  '@test': resolve('test'),
};

// CommonJS, Node 18 and Chromium 114 keep the build running on the oldest Electron that the tests use.
const commonJs = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
} as const;

const VITE_PORT = 4691;

export default defineConfig({
  main: {
    resolve: { alias },
    plugins: [collectLicences()],
    build: {
      target: 'node18',
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: 'electron/desktop/main.ts', web: 'electron/browser/main.ts' },
        output: commonJs,
      },
    },
  },
  preload: {
    resolve: { alias },
    build: {
      target: 'node18',
      externalizeDeps: false,
      rolldownOptions: { input: { index: 'electron/desktop/preload.ts' }, output: commonJs },
    },
  },
  renderer: {
    root: 'renderer',
    resolve: { alias },
    plugins: [react(), collectLicences(LICENCES_FILE)],
    html: { cspNonce: NONCE_PLACEHOLDER },
    worker: { format: 'es', plugins: () => [collectLicences()] },
    // For `npm run dev`. The host passes the page's requests on, but the WebSocket comes here directly.
    server: {
      host: '127.0.0.1',
      port: VITE_PORT,
      strictPort: true,
      ws: { host: '127.0.0.1', clientPort: VITE_PORT },
      // Only sources are served, and not the development data folder beside them.
      fs: { allow: ['renderer', 'shared', 'resources', 'node_modules'].map((folder) => resolve(folder)) },
    },
    // Vite does not look inside workers for libraries, and finding one later reloads the page.
    optimizeDeps: { entries: ['index.html', '**/worker.ts'] },
    build: {
      target: 'chrome114',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: resolve('renderer/index.html') },
    },
  },
});
