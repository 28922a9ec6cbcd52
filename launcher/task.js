// The npm scripts that must work on a fresh clone.
import { resolve } from 'node:path';
import { develop } from './dev.js';
import { ensureBuilt, ensureInstalled, runTool, undoTemporaryLink } from './prepare.js';
import { test } from './test.js';

const [task, ...args] = process.argv.slice(2);

ensureInstalled({ justInstalled: ['ci', 'install'].includes(process.env.npm_command ?? '') });

// The `install` task needs nothing more.
if (task === 'build') {
  ensureBuilt();
  undoTemporaryLink();
} else if (task === 'dev') {
  await develop(args);
} else if (task === 'test') {
  test(args);
} else if (task === 'faults' || task === 'bench') {
  ensureBuilt();
  const flags = args.filter((flag) => flag !== '--quick');
  runTool('playwright', ['test', `--project=${task}`, '--workers=1', ...flags], {
    env: { ...process.env, ...(flags.length < args.length && { TILLBOOK_BENCH_QUICK: '1' }) },
  });
} else if (task === 'simulate') {
  ensureBuilt();
  const { runnerImport } = await import('vite');
  await runnerImport('./test/simulators/demo.ts', { resolve: { alias: { '@shared': resolve('shared') } } });
} else if (task === 'package') {
  ensureBuilt();
  runTool('electron-builder', args);
}
