// Lists the licences of everything that the build bundles, for the About page.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The folders of the packages seen so far. The host, the workers and the page are built in turn, in one process. */
const folders = new Set([resolve('node_modules/electron')]);

/**
 * @param {string} folder
 * @returns {import('../shared/host/about.ts').Licence}
 */
function licenceOf(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { name, version, license } = /** @type {{ name: string, version: string, license?: unknown }} */ (
    manifest
  );
  const text = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[sc]e|copying|notice)/i.test(file.name))
    .map((file) => readFileSync(join(folder, file.name), 'utf8'))
    .join('\n\n');
  return { name, version, licence: typeof license === 'string' ? license : '', text };
}

/**
 * @param {string} [fileName] where to write the list, in the build that comes last
 * @returns {import('vite').Plugin}
 */
export function collectLicences(fileName) {
  return {
    name: 'licences',
    generateBundle() {
      for (const id of this.getModuleIds()) {
        const folder = /^[^\0].*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
        if (folder && existsSync(join(folder, 'package.json'))) folders.add(join(folder));
      }
      if (!fileName) return;
      const fonts = resolve('resources/fonts');
      const licences = [
        ...[...folders].map(licenceOf),
        ...readdirSync(fonts)
          .filter((file) => file.endsWith('.txt'))
          .map((file) => ({
            name: file.slice(0, -4),
            version: '',
            licence: '',
            text: readFileSync(join(fonts, file), 'utf8'),
          })),
      ];
      const unique = new Map(licences.map((licence) => [licence.name + licence.version, licence]));
      const source = JSON.stringify([...unique.values()].toSorted((a, b) => a.name.localeCompare(b.name)));
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
}
