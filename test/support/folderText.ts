import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';

/** Every way in which a file in the data folder may hold text. */
const READINGS = [
  (bytes) => bytes,
  (bytes) => brotliDecompressSync(bytes),
  (bytes) => brotliDecompressSync(bytes.subarray(4, 4 + bytes.readUInt32BE(0))),
  (bytes) => brotliDecompressSync(bytes.subarray(4 + bytes.readUInt32BE(0))),
  (bytes) => gunzipSync(bytes.subarray(bytes.indexOf('\n') + 1)),
];

/** The files of a data folder that hold any of some texts, compressed or not. The browser's own files are left out. */
export function filesWith(folder, texts) {
  return readdirSync(folder, { recursive: true })
    .filter(
      (name) =>
        !name.startsWith('chromium') && statSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
    )
    .filter((name) =>
      READINGS.some((read) => {
        try {
          const content = read(readFileSync(join(folder, name)));
          return texts.some((text) => content.includes(text));
        } catch {
          return false;
        }
      }),
    )
    .toSorted();
}
