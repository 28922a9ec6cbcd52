import { dec } from '../money/money';

function hasForeignSymbol(text: string, currency: string): boolean {
  const symbol = /\p{Sc}/u.exec(text)?.[0] ?? /đ/i.exec(text)?.[0];
  if (symbol === undefined) return false;
  if (/[đ₫]/i.test(symbol)) return currency !== 'VND';
  if (currency === 'VND') return true;
  const own = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  return !own.format(0).includes(symbol);
}

/** A cell without its currency sign and accounting notation. Null if it is in another currency or holds two numbers. */
export function bareNumber(cell: string, currency: string): string | null {
  if (hasForeignSymbol(cell, currency)) return null;
  const text = cell
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(new RegExp(`${currency}|vnđ|đồng|\\p{Sc}|đ${currency === 'VND' ? '|dong|d$' : ''}`, 'giu'), ' ')
    .trim()
    .replace(/^\+/, '')
    .replace(/^\(([^()]*)\)$|^([^-]+)-$/, '-$1$2')
    .replace(/(?<=\d)['’](?=\d)/g, ' ');
  // Accounting formats show zero as a dash.
  if (text === '-' && !cell.includes('(')) return '0';
  // Spaces may group thousands, but "22000 5000" is two amounts.
  if (/\d\s+\d/.test(text) && !/^-?\s*\d{1,3}(\s\d{3})+([.,]\d+)?\s*$/.test(text)) return null;

  return text;
}

/** A number that a spreadsheet wrote as 9.5000E+04, as a plain decimal. Null for any other cell. */
export function fromExponent(cell: string): string | null {
  return /^-?\d([.,]\d{1,16})?e[+-]?\d{1,2}$/i.test(cell) ? dec(cell.replace(',', '.')).toFixed() : null;
}
