import { createCanvas } from '@napi-rs/canvas';
import jsQR from 'jsqr';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { ImageData } from '@napi-rs/canvas';

export function pngOf({ rgba, width, height }) {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas.toBuffer('image/png');
}

export async function readPdf(bytes: Uint8Array) {
  const pdf = await getDocument({ data: new Uint8Array(bytes) }).promise;
  const pages: string[] = [];
  for (let number = 1; number <= pdf.numPages; number += 1) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    pages.push(
      items
        .map((item) => ('str' in item ? item.str + (item.hasEOL ? ' ' : '') : ''))
        .join('')
        .replace(/\s+/g, ' '),
    );
  }
  const draw = async (number: number, dotsPerInch: number) => {
    const page = await pdf.getPage(number);
    const viewport = page.getViewport({ scale: dotsPerInch / 72 });
    const canvas = createCanvas(Math.ceil(viewport.width), Math.ceil(viewport.height));
    await page.render({ canvas, viewport }).promise;
    return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  };
  return {
    pages,
    text: pages.join(' '),
    widthMm: Math.round(((await pdf.getPage(1)).view[2]! / 72) * 25.4),
    /** Reads the QR code off the last page as a thermal printer would put it on paper. */
    qr: async () => {
      const { data, width, height } = await draw(pdf.numPages, 203);
      return jsQR(data, width, height)?.data ?? null;
    },
    /** Where the leftmost and the rightmost ink of the first page are, in millimetres. */
    printedMm: async () => {
      const { data, width } = await draw(1, 254);
      const isInked = Array.from({ length: width }, () => false);
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 0 && data[at] < 128) isInked[(at / 4) % width] = true;
      return [isInked.indexOf(true) / 10, isInked.lastIndexOf(true) / 10];
    },
    barcodes: async (formats = ['Code128'], number = 1) => {
      const wasmBinary = readFileSync(
        createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'),
      );
      prepareZXingModule({ overrides: { wasmBinary } });
      const { data, width, height } = await draw(number, 203);
      return (await readBarcodes({ data, width, height }, { formats })).map(({ text }) => text);
    },
    /** How many characters were drawn with glyph 0, the box that a font shows for what it lacks. */
    boxes: async () => {
      let count = 0;
      for (let number = 1; number <= pdf.numPages; number += 1) {
        const { argsArray } = await (await pdf.getPage(number)).getOperatorList();
        count += argsArray.flat(2).filter((glyph) => glyph?.originalCharCode === 0).length;
      }
      return count;
    },
  };
}
