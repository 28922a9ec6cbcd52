import { toCardinal as english } from 'n2words/en-GB';
import { toCardinal as vietnameseGroup } from 'n2words/vi-VN';
import type { Language } from '../shop/shop';
import { type Minor, decimalsOf, toMajor } from './money';

const SCALES = ['', 'nghìn', 'triệu'];
const BILLION = 1_000_000_000;

/** Empty hundreds are spoken, as on invoices: "một triệu năm trăm" alone would be heard as 1,500,000. */
function vietnamese(value: number, isLeading = true): string {
  if (value >= BILLION) {
    const rest = value % BILLION;
    return `${vietnamese((value - rest) / BILLION)} tỷ ${rest > 0 ? vietnamese(rest, false) : ''}`.trim();
  }
  const words: string[] = [];
  for (let scale = SCALES.length - 1; scale >= 0; scale -= 1) {
    const group = Math.floor(value / 1000 ** scale) % 1000;
    if (group === 0) continue;
    if (group < 100 && (words.length > 0 || !isLeading))
      words.push(group < 10 ? 'không trăm lẻ' : 'không trăm');
    words.push(`${vietnameseGroup(group)} ${SCALES[scale] ?? ''}`);
  }
  return words.join(' ').trim() || vietnameseGroup(0);
}

function currencyName(currency: string, language: Language, whole: number): string {
  if (currency === 'VND' && language === 'vi') return 'đồng';
  const options = { currency, currencyDisplay: 'name', maximumFractionDigits: 0 } as const;
  const parts = new Intl.NumberFormat(language, { style: 'currency', ...options }).formatToParts(whole);
  return parts.find((part) => part.type === 'currency')?.value ?? currency;
}

/** Spells out a total. Minor units follow as a fraction, as on a cheque: "… and 65/100". */
export function amountInWords(amount: Minor, currency: string, language: Language): string {
  const [wholeDigits, fraction = ''] = toMajor(amount, currency).split('.');
  const whole = Number(wholeDigits);
  const spelled = language === 'vi' ? vietnamese(whole) : english(whole);
  const rest =
    Number(fraction) > 0
      ? ` ${language === 'vi' ? 'và' : 'and'} ${fraction}/${10 ** decimalsOf(currency)}`
      : '';
  const sentence = `${spelled} ${currencyName(currency, language, whole)}${rest}`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}
