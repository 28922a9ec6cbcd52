import { code as currencyByCode, data as currencyData } from 'currency-codes';
import { Decimal } from 'decimal.js';
import { Refusal } from '../refusal';

/** A whole number of a currency's smallest unit. Sums of these are exact below `MAX_AMOUNT`. */
export type Minor = number;

export const MAX_AMOUNT = 100_000_000_000_000;

const Exact = Decimal.clone({ precision: 60, rounding: Decimal.ROUND_HALF_UP });

export const CURRENCIES: readonly string[] = currencyData
  .filter(({ countries }) => countries.length > 0 && !countries.some((name) => /^zz\d/i.test(name)))
  .map(({ code }) => code);

const decimalsByCurrency = new Map(CURRENCIES.map((code) => [code, currencyByCode(code)?.digits]));

export function dec(value: Decimal.Value): Decimal {
  return new Exact(value);
}

/** The ISO 4217 number of decimals. `Intl` is not used, as it departs from the standard for some. */
export function decimalsOf(currency: string): number {
  const decimals = decimalsByCurrency.get(currency);
  if (decimals === undefined) throw new Error(`Unknown currency ${currency}`);
  return decimals;
}

/** Rounds to a whole minor unit, halves away from zero. */
export function round(value: Decimal): Minor {
  const rounded = value.toDecimalPlaces(0);
  if (rounded.abs().gt(MAX_AMOUNT)) throw new Refusal('amountTooLarge');
  return rounded.isZero() ? 0 : rounded.toNumber();
}

export function toMinor(major: Decimal.Value, currency: string): Minor {
  return round(dec(major).times(10 ** decimalsOf(currency)));
}

/** Converts an external amount. One with more decimals than the currency has is refused, not rounded. */
export function exactMinor(major: string, currency: string): Minor {
  if (dec(major).decimalPlaces() > decimalsOf(currency))
    throw new Refusal('invalid', { field: 'amount', problem: 'format' });
  return toMinor(major, currency);
}

export function toMajor(amount: Minor, currency: string): string {
  const decimals = decimalsOf(currency);
  return dec(amount)
    .div(10 ** decimals)
    .toFixed(decimals);
}

export function sum(amounts: readonly Minor[]): Minor {
  return amounts.reduce((total, amount) => total + amount, 0);
}

export function sumBy<T>(rows: readonly T[], amountOf: (row: T) => Minor): Minor {
  return sum(rows.map(amountOf));
}

export function roundToStep(amount: Minor, step: Minor): Minor {
  return step > 1 ? round(dec(amount).div(step)) * step : amount;
}
