import { runnerImport } from 'vite';
import { alias } from '../../electron.vite.config';

/** Writes the journal of a shop with so many orders, products, customers and years into a data folder. */
export async function seed(folder, size) {
  // The books' modules need Vite to load, and look for the desktop's bridge as they do.
  globalThis.window = {};
  const { module } = await runnerImport('./test/bench/seed.ts', { resolve: { alias } });
  delete globalThis.window;
  await module.seedShop(folder, size);
}
