import { DEMO_WORDS } from '@resources/demo/catalogue';
import { BANK_ACCOUNT } from '@shared/postings/accounts';
import { found } from '@shared/refusal';
import { type Instant, addHours } from '@shared/time/days';
import { saveCustomer } from '../../books/commands/customers';
import { bookPurchase } from '../../books/commands/purchases';
import { bookSlip, setOpeningBalance } from '../../books/commands/slips';
import type { Books } from '../../books/db/books';
import type { DemoCatalogue, Localize } from './catalogue';

const EXPENSES = [
  [DEMO_WORDS.rent, 2_500_000, 70],
  [DEMO_WORDS.power, 420_000, 45],
  [DEMO_WORDS.packaging, 180_000, 20],
] as const;

/** Money in the bank, a delivery that is half paid for, some bills and an old debt. */
export async function seedBackOffice(
  books: Books,
  { products, customers }: DemoCatalogue,
  localize: Localize,
  opened: Instant,
): Promise<void> {
  const options = { at: opened };
  await books.run(setOpeningBalance, { account: BANK_ACCOUNT, balance: 25_000_000 }, options);
  await books.run(saveCustomer, { ...found(customers.at(-1)), openingDebt: 450_000 }, options);
  const lines = products
    .filter(({ tracksStock }) => tracksStock)
    .slice(-3)
    .flatMap(({ id, variants }) =>
      variants
        .slice(0, 1)
        .map((one) => ({ productId: id, variantId: one.id, quantity: '10', unitCost: one.cost ?? '0' })),
    );
  const payment = { method: 'bank_transfer', amount: 500_000 } as const;
  await books.run(bookPurchase, { supplier: { name: 'Xưởng Gió Nam' }, lines, payment }, options);
  for (const [words, amount, hours] of EXPENSES.toReversed())
    await books.run(
      bookSlip,
      { purpose: 'expense', account: BANK_ACCOUNT, category: localize(words), amount },
      { at: addHours(opened, hours) },
    );
}
