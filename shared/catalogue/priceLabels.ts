import { isGtin } from './barcodes';

export const PRICE_LABEL_PAPERS = ['35x22', '50x30', 'A4x65', 'A4x40'] as const;
export type PriceLabelPaper = (typeof PRICE_LABEL_PAPERS)[number];

export const MAX_LABELS = 2000;

/** In millimetres. The labels sit in the middle of the page. */
export interface LabelStock {
  page: [width: number, height: number];
  label: [width: number, height: number];
  across: number;
  down: number;
  gap: number;
}

export const LABEL_STOCKS: Record<PriceLabelPaper, LabelStock> = {
  '35x22': { page: [72, 22], label: [35, 22], across: 2, down: 1, gap: 2 },
  '50x30': { page: [50, 30], label: [50, 30], across: 1, down: 1, gap: 0 },
  A4x65: { page: [210, 297], label: [38.1, 21.2], across: 5, down: 13, gap: 2.5 },
  A4x40: { page: [210, 297], label: [52.5, 29.7], across: 4, down: 10, gap: 0 },
};

export interface PriceLabel {
  name: string;
  price: string;
  code: string;
}

export function symbologyOf(code: string): 'ean13' | 'ean8' | 'upca' | 'code128' {
  if (isGtin(code, 13)) return 'ean13';
  if (isGtin(code, 8)) return 'ean8';
  return isGtin(code, 12) ? 'upca' : 'code128';
}

export const DOTS_PER_MILLIMETRE = 203 / 25.4;
/** The blank margins beside a barcode, both sides together, in modules (widths of the narrowest bar). */
export const QUIET_MODULES = 20;

/** A barcode's greatest width in modules. Code 128 packs a run of four or more digits two to a character. */
function modulesOf(code: string): number {
  if (symbologyOf(code) !== 'code128') return 95;
  const [, head = '', digits = ''] = /^(.*?)((?:\d\d){2,})?$/.exec(code) ?? [];
  return 11 * (head.length + digits.length / 2 + Number(head !== '' && digits !== '') + 2) + 13;
}

/** Whether a code fits a label at two printer dots per module, the least that a shop's scanner reads reliably. */
export function fitsLabel(code: string, paper: PriceLabelPaper): boolean {
  return (
    /^[ -~]+$/.test(code) &&
    2 * (modulesOf(code) + QUIET_MODULES) <= LABEL_STOCKS[paper].label[0] * DOTS_PER_MILLIMETRE
  );
}

const LAST_WORDS = 4;

/** How many lines the words fill, if a line holds `letters` lower-case letters. Capitals and digits are wider. */
function linesOf(words: readonly string[], letters: number): number {
  let [lines, used] = [1, -1];
  for (const word of words) {
    const width = word.length + 0.3 * (word.match(/[\p{Lu}\d]/gu)?.length ?? 0);
    if (used >= 0 && used + 1 + width > letters) [lines, used] = [lines + 1, -1];
    used += 1 + width;
  }
  return lines;
}

/** Shortens a name to two lines by dropping middle words, because the last words give the colour or size. */
export function shortenedName(name: string, letters: number): string {
  const words = name.normalize().split(/\s+/);
  if (linesOf(words, letters) <= 2) return name;
  const start = words.slice(0, Math.max(1, words.length - LAST_WORDS));
  const end = words.slice(start.length);
  const kept = (): string[] => [...start.slice(0, -1), `${start.at(-1)}…`, ...end];
  do {
    if (start.length > 1) start.pop();
    else end.shift();
  } while (linesOf(kept(), letters) > 2 && start.length + end.length > 2);
  return kept().join(' ');
}
