import type { TaxClass } from './taxClass';

/** The VAT rates that a Vietnamese shop starts with. The cut to 8% is enacted until the end of 2026. */
export const VIETNAM_VAT = {
  reduced: [
    { from: '2000-01-01', percent: '10' },
    { from: '2025-07-01', percent: '8' },
    { from: '2027-01-01', percent: '10' },
  ],
  standard: [{ from: '2000-01-01', percent: '10' }],
  essential: [{ from: '2000-01-01', percent: '5' }],
  zero: [{ from: '2000-01-01', percent: '0' }],
} satisfies Record<string, TaxClass['rates']>;
