import type { Language } from '../shop/shop';
import { type Minor, decimalsOf, toMajor } from './money';

export interface NumberFormats {
  /** With the currency sign: 125.000 ₫ */
  money(this: void, amount: Minor): string;
  /** Without it, for columns and input fields: 125.000 */
  amount(this: void, amount: Minor): string;
  /** A unit price in major units, with any extra decimals that it has. */
  price(this: void, major: string): string;
  /** A cost, rounded to two more decimals than the currency has, because an average cost has many. */
  cost(this: void, major: string): string;
  /** A quantity or percentage. It is never grouped, so that it reads back as typed. */
  number(this: void, value: string): string;
  /** A change in a quantity, with its sign: +3 */
  change(this: void, value: string): string;
  count(this: void, value: number): string;
}

export const LOCALES: Record<Language, string> = { vi: 'vi-VN', en: 'en-GB' };

export function numberFormats(currency: string, language: Language): NumberFormats {
  const decimals = decimalsOf(currency);
  const formatter = (options: Intl.NumberFormatOptions): ((value: string) => string) => {
    const format = new Intl.NumberFormat(LOCALES[language], {
      minimumFractionDigits: decimals,
      maximumFractionDigits: 6,
      ...options,
    });
    // Intl formats a decimal string exactly, with no float on the way.
    return (value) => format.format(value as Intl.StringNumericLiteral);
  };
  const withSign = formatter({ style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  const price = formatter({});
  const count = formatter({ minimumFractionDigits: 0 });
  return {
    money: (amount) => withSign(toMajor(amount, currency)),
    amount: (amount) => price(toMajor(amount, currency)),
    price,
    cost: formatter({ maximumFractionDigits: decimals + 2 }),
    number: formatter({ minimumFractionDigits: 0, useGrouping: false }),
    change: formatter({ minimumFractionDigits: 0, useGrouping: false, signDisplay: 'exceptZero' }),
    count: (value) => count(String(value)),
  };
}
