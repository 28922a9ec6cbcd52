// The npm scripts that must work on a fresh clone.
import { prepare, runTool, undoTemporaryLink } from './prepare.js';
import { resolve } from 'node:path';

const [task, ...args] = process.argv.slice(2);

prepare({ justInstalled: ['ci', 'install'].includes(process.env.npm_command ?? '') });

if (task === 'build') {
  undoTemporaryLink();
} else if (task === 'test') {
  runTool('vitest', ['run']);
  runTool('playwright', ['test', '--project=screens', '--project=faults'], {
    env: { TILLBOOK_KILLS: '5', ...process.env },
  });
} else if (task === 'faults' || task === 'bench') {
  runTool('playwright', ['test', `--project=${task}`, '--workers=1', ...args]);
} else if (task === 'simulate') {
  const { runnerImport } = await import('vite');
  await runnerImport('./test/simulators/demo.ts', { resolve: { alias: { '@shared': resolve('shared') } } });
} else if (task === 'package') {
  runTool('electron-builder', args);
}
