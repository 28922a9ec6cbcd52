import { found } from '@shared/refusal';
import { encode } from 'uqr';
import { i18n } from '../language/i18n';
import { notify } from './notify';

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  notify(i18n.t('common.copied'));
}

const DOTS = 10;
const LINE_HEIGHT = 34;

/** Copies a QR code as a picture, with lines of text under it for those who type it in. */
export async function copyQrCode(text: string, captions: readonly string[]): Promise<void> {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const side = size * DOTS;
  const canvas = Object.assign(document.createElement('canvas'), {
    width: side,
    height: side + (captions.length + 0.5) * LINE_HEIGHT,
  });
  const context = found(canvas.getContext('2d'));
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  Object.assign(context, {
    fillStyle: '#000',
    font: "600 24px 'Inter Variable', sans-serif",
    textAlign: 'center',
  });
  data.forEach((row, y) =>
    row.forEach((isDark, x) => isDark && context.fillRect(x * DOTS, y * DOTS, DOTS, DOTS)),
  );
  captions.forEach((caption, line) =>
    context.fillText(caption, side / 2, side + (line + 0.4) * LINE_HEIGHT, side - 2 * DOTS),
  );

  const image = found(await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)));
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': image })]);
  notify(i18n.t('common.copied'));
}
