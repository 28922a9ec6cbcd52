import { dec, toMajor, toMinor } from '../money/money';
import { compact, fold } from '../search/search';
import { type TaxClass, rateOn } from '../tax/taxClass';
import type { Day } from '../time/days';
import type { MappedSheet, SheetRow } from './sheet';

const EXEMPT = 'KCT';
const NOT_TAXED = /^(kct|kkknt|khongchiuthue|khongthue|exempt|none|no|n|false|khong|shipping)$/;
/** Loyverse and Square give each tax a column of Y and N, with its rate in the heading. */
const TAX_COLUMN = /^\S+ - .*\((\d{1,2}(?:[.,]\d{1,4})?)%\)$/;

/** A tax class's name or a rate, as the row gives it. Undefined where the sheet says nothing of tax. */
export function taxIn(sheet: MappedSheet, row: SheetRow): string | undefined {
  const rates = sheet.names.flatMap((heading, column) => {
    const rate = heading.endsWith('%)') ? TAX_COLUMN.exec(heading)?.[1] : undefined;
    return rate ? [{ rate: rate.replace(',', '.'), applies: /^y/i.test(row.cell(column)) }] : [];
  });
  const applied = rates.filter(({ applies }) => applies);
  if (applied.length > 0) return `${applied.reduce((sum, { rate }) => sum.plus(rate), dec(0)).toFixed()}%`;
  if (rates.length > 0 || NOT_TAXED.test(compact(row.text('taxable')))) return EXEMPT;
  // In our own export an empty cell means no tax. Elsewhere it means the usual rate.
  return row.text('taxClass') || (sheet.source === 'tillbook' ? EXEMPT : undefined);
}

function percentIn(text: string): string | null {
  const [, number, sign] =
    /^(?:vat|gtgt|thue|tax|\s)*(\d{1,2}(?:[.,]\d{1,4})?)\s*(%?)$/.exec(fold(text)) ?? [];
  if (number === undefined) return null;
  const value = dec(number.replace(',', '.'));
  // A spreadsheet stores 8% as 0.08.
  return (sign === '' && value.lt('0.5') ? value.times(100) : value).toFixed();
}

/**
 * The tax class that some text names, matched by name or else by today's rate. `isNew` marks a class that the shop
 * does not have yet. Null means no tax, and undefined means that the text was not recognised.
 */
export function taxClassFor(
  text: string,
  classes: readonly TaxClass[],
  day: Day,
): (TaxClass & { isNew?: true }) | null | undefined {
  const named = classes.find(({ name }) => fold(name) === fold(text));
  if (named || NOT_TAXED.test(compact(text))) return named ?? null;
  const percent = percentIn(text);
  if (percent === null) return undefined;
  // If several classes have this rate, prefer the one with the fewest rate changes.
  const [fitting] = classes
    .filter((taxClass) => dec(rateOn(taxClass, day) ?? -1).eq(percent))
    .sort((a, b) => a.rates.length - b.rates.length);
  const rates = [{ from: '2000-01-01', percent }];
  const isTaken = (id: string): boolean => classes.some((other) => other.id === id);
  const id = `vat-${percent.replace('.', '-')}`;
  return fitting ?? { id: isTaken(id) ? `${id}-${day}` : id, name: `VAT ${percent}%`, rates, isNew: true };
}

const BEFORE_TAX =
  /\b(truoc|chua( co| gom| bao gom)?|excl?|excluding|before|without)\b\W*(thue|vat|gtgt|tax)/;
const AFTER_TAX = /\b(sau|co|gom|incl?|including|after|with)\b\W*(thue|vat|gtgt|tax)/;

/** Adds or removes tax if the price column's heading says that it differs from how the shop states its prices. */
export function onShopTerms(sheet: MappedSheet, row: SheetRow, price: string): string {
  const { currency, pricesIncludeTax } = sheet.shop;
  const heading = fold(sheet.heading('price'));
  const hasTax = BEFORE_TAX.test(heading) ? false : AFTER_TAX.test(heading) || pricesIncludeTax;
  if (hasTax === pricesIncludeTax) return price;
  const tax = taxIn(sheet, row) ?? '';
  const percent = NOT_TAXED.test(compact(tax)) ? '0' : percentIn(tax);
  if (percent === null) sheet.notice('priceNotConverted', String(row.row));
  else sheet.notice(pricesIncludeTax ? 'taxPutIn' : 'taxTakenOut', sheet.heading('price'));
  const factor = dec(percent ?? 0)
    .div(100)
    .plus(1);
  return pricesIncludeTax
    ? toMajor(toMinor(factor.times(price), currency), currency)
    : dec(price).div(factor).toDecimalPlaces(6).toFixed();
}
