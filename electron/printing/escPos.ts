import ReceiptPrinterEncoder from '@point-of-sale/receipt-printer-encoder';

export interface RasterPage {
  /** In dots, a multiple of 8. */
  width: number;
  height: number;
  /** One bit a dot, rows packed with the leftmost dot in the highest bit; 1 is black. */
  bits: Uint8Array;
}

export interface RasterJob {
  pages: RasterPage[];
  /** Whether to cut the paper after every page. */
  cut: boolean;
  openDrawer: boolean;
}

// The blade sits above the print head, so the last lines must be fed past it.
const LINES_BEFORE_CUT = 4;

function toImage({ width, height, bits }: RasterPage): ImageData {
  const whole = Number.isInteger(width / 8) && Number.isInteger(height) && width > 0 && height > 0;
  if (!whole || bits.length !== (width / 8) * height)
    throw new RangeError(`${bits.length} bytes are not a page of ${width} × ${height} dots`);
  // The encoder rounds heights up to a multiple of 8. Padding with white rows stops it from rescaling the image.
  const paddedHeight = Math.ceil(height / 8) * 8;
  const data = new Uint8ClampedArray(width * paddedHeight * 4).fill(255);
  for (let dot = 0; dot < width * height; dot++) {
    if ((bits[dot >> 3] ?? 0) & (0x80 >> (dot & 7))) data.fill(0, dot * 4, dot * 4 + 3);
  }
  return { width, height: paddedHeight, data, colorSpace: 'srgb' };
}

/** The encoder splits each image into bands that fit a small printer's buffer. */
export function encodeJob({ pages, cut, openDrawer }: RasterJob): Uint8Array {
  const encoder = new ReceiptPrinterEncoder({
    language: 'esc-pos',
    imageMode: 'raster',
    columns: 48,
    feedAfterBlock: false,
    feedBeforeCut: LINES_BEFORE_CUT,
  }).initialize();
  // The drawer goes first, so that change can be counted while the receipt prints.
  if (openDrawer) encoder.pulse();
  for (const image of pages.map(toImage)) {
    encoder.image(image, image.width, image.height, 'threshold');
    if (cut) encoder.cut('partial');
  }
  return encoder.encode();
}
