import { type Minor, dec, round, sumBy } from '../money/money';
import type { Goods } from '../selling/goods';
import type { TaxRate } from '../tax/taxClass';

/** Money that was paid for time on an earlier plan and not used. It stays tied to the line that it was paid on. */
export interface CreditPart {
  /** Null for credit from before journal version 3, which may be from any line of an earlier plan. */
  itemId: string | null;
  /** The rate at which it was last invoiced, and at which it is therefore taken off a bill. */
  taxRate: TaxRate;
  /** With tax. */
  amount: Minor;
}

export function creditTotal(parts: readonly CreditPart[]): Minor {
  return sumBy(parts, ({ amount }) => amount);
}

/** Credit with no known source line. The amount includes tax only if the shop's prices do. */
export function untracedCredit(amount: Minor, taxRate: TaxRate, pricesIncludeTax: boolean): CreditPart[] {
  const tax = pricesIncludeTax
    ? 0
    : round(
        dec(amount)
          .times(taxRate ?? 0)
          .div(100),
      );
  return amount > 0 ? [{ itemId: null, taxRate, amount: amount + tax }] : [];
}

/** The credit that was applied to a line. */
export function creditsOn(line: Goods, pricesIncludeTax: boolean): CreditPart[] {
  return line.credits ?? untracedCredit(-line.surcharge, line.taxRate, pricesIncludeTax);
}

/** Changes each part's amount, and drops those that come to nothing. */
export function scaleCredits(parts: readonly CreditPart[], amountOf: (amount: Minor) => Minor): CreditPart[] {
  return parts.map((part) => ({ ...part, amount: amountOf(part.amount) })).filter(({ amount }) => amount > 0);
}

/** Takes up to `amount` from the parts that match `isFrom`. `short` is the amount they could not cover. */
export function takeCredit(
  parts: readonly CreditPart[],
  isFrom: (part: CreditPart) => boolean,
  amount: Minor,
): { left: CreditPart[]; short: Minor } {
  let short = amount;
  const left = parts.flatMap((part) => {
    const taken = isFrom(part) ? Math.min(short, part.amount) : 0;
    short -= taken;
    return taken < part.amount ? [{ ...part, amount: part.amount - taken }] : [];
  });
  return { left, short };
}
