import thaiBold from '@resources/fonts/NotoSansThai-Bold.ttf?url';
import thai from '@resources/fonts/NotoSansThai-Regular.ttf?url';
import cjk from '@resources/fonts/WenQuanYiMicroHei.ttf?url';
import italic from 'pdfmake/fonts/Roboto/Roboto-Italic.ttf?url';
import medium from 'pdfmake/fonts/Roboto/Roboto-Medium.ttf?url';
import regular from 'pdfmake/fonts/Roboto/Roboto-Regular.ttf?url';
import type { TFontDictionary } from 'pdfmake/interfaces';

/** Fonts are registered by file name. Given URLs, pdfmake would fetch every font for every document. */
export function fileNameOf(url: string): string {
  return url.slice(url.lastIndexOf('/') + 1);
}

function family(normal: string, bold: string, italics: string): TFontDictionary[string] {
  return {
    normal: fileNameOf(normal),
    bold: fileNameOf(bold),
    italics: fileNameOf(italics),
    bolditalics: fileNameOf(bold),
  };
}

export const FONTS = {
  Roboto: family(regular, medium, italic),
  Thai: family(thai, thaiBold, thai),
  Cjk: family(cjk, cjk, cjk),
};

const THAI = '\\u0e01-\\u0e5b';
const CJK = '\\u2160-\\u21ff\\u2460-\\u26ff\\u2e80-\\ud7ff\\uf900-\\ufaff\\ufe30-\\ufe6f\\uff00-\\uffef';
const RUNS = new RegExp(`([${THAI}]+)|([${CJK}]+)|[^${THAI}${CJK}]+`, 'g');

/** Characters to leave out. No bundled font has emoji, and a gap looks better than a missing-glyph box. */
const UNPRINTABLE =
  /(?![©®™\n])[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}\p{Variation_Selector}\p{Cf}\p{Cc}\p{Me}]/gu;

const thaiWords = new Intl.Segmenter('th', { granularity: 'word' });

/** Only the font files that the text needs, because the CJK font alone is 4.6 MB. */
export function fontFilesFor(text: string): string[] {
  return [
    regular,
    medium,
    italic,
    ...(new RegExp(`[${THAI}]`).test(text) ? [thai, thaiBold] : []),
    ...(new RegExp(`[${CJK}]`).test(text) ? [cjk] : []),
  ];
}

function runsOf(text: string): string | { text: string; font?: keyof typeof FONTS }[] {
  const printable = text
    .normalize('NFC')
    .replace(/[\t\u202f]/g, ' ')
    .replace(UNPRINTABLE, '');
  const runs = [...printable.matchAll(RUNS)].map(([run, inThai, inCjk]) => {
    // Thai has no spaces, so lines can break only where word ends are marked.
    if (inThai)
      return {
        text: [...thaiWords.segment(run)].map(({ segment }) => segment).join('\u200b'),
        font: 'Thai' as const,
      };
    return inCjk ? { text: run, font: 'Cjk' as const } : { text: run };
  });
  return runs.some((run) => 'font' in run) ? runs : printable;
}

/** pdfmake has no font fallback, so each `text` in a definition is cut into runs of one script. */
export function withFallbackFonts<Node>(node: Node): Node {
  if (typeof node === 'function')
    return ((...args: unknown[]) =>
      withFallbackFonts((node as (...args: unknown[]) => unknown)(...args))) as Node;
  if (Array.isArray(node)) return node.map((child: unknown) => withFallbackFonts(child)) as Node;
  if (typeof node !== 'object' || node === null) return node;
  const entries = Object.entries(node).map(([key, value]: [string, unknown]) => {
    if (key === 'layout' || key === 'watermark') return [key, value];
    return [key, key === 'text' && typeof value === 'string' ? runsOf(value) : withFallbackFonts(value)];
  });
  return Object.fromEntries(entries) as Node;
}
