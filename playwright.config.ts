import { defineConfig } from '@playwright/test';
import { browserLaunchOptions } from './test/support/browser';

export default defineConfig({
  projects: [
    { name: 'screens', testDir: 'test/e2e' },
    { name: 'faults', testDir: 'test/faults' },
    { name: 'bench', testDir: 'test/bench', timeout: 0 },
  ],
  timeout: 150_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions: await browserLaunchOptions(), actionTimeout: 20_000 },
});
