import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { alias } from './electron.vite.config.ts';
import { browserLaunchOptions } from './test/support/browser.ts';
import { hostCommands } from './test/support/hostCommands.ts';
import { publicData } from './test/support/publicData.ts';

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'rules',
          isolate: false,
          // The default leaves one core idle, which is half of a small machine.
          maxWorkers: '100%',
          include: ['{shared,electron,resources}/**/*.test.ts'],
        },
      },
      {
        extends: true,
        // Named up front, since finding one during a run reloads the page in the middle of a test.
        optimizeDeps: { entries: ['renderer/**/*.test.ts', 'renderer/spreadsheets/worker.ts'] },
        test: {
          name: 'books',
          include: ['renderer/**/*.test.ts'],
          provide: {
            hasPublicData: publicData !== null,
            modelSeeds: process.env.TILLBOOK_MODEL_SEEDS ?? '1-4',
          },
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: await browserLaunchOptions() }),
            instances: [{ browser: 'chromium' }],
            commands: hostCommands,
          },
        },
      },
    ],
  },
});
