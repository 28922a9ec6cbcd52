import { countrySchema } from '@shared/addresses/address';
import { shopRequest } from '@shared/api/schemas';
import { scheduleOf } from '@shared/billing/bills';
import { noonOn } from '@shared/billing/calendar';
import { parsePhone } from '@shared/customers/phone';
import { USUAL_PREFIX } from '@shared/documents/series';
import { validate } from '@shared/input';
import { toMajor } from '@shared/money/money';
import { agreed } from '@shared/selling/quote';
import { z } from 'zod';
import { setUpApiShop } from '../books/commands/api';
import { knownCustomer } from '../books/commands/importing';
import { linkFor } from '../books/customerLinks';
import { Books, type RunOptions } from '../books/db/books';
import { eraseCustomer } from '../books/commands/erasure';
import { verifyBooks } from '../books/db/verify';
import { basketFromApi } from '../books/queries/apiBasket';
import { readQuote } from '../books/queries/quote';
import { type Sales, readSales } from '../books/queries/reports';
import { readRow, readAll } from '../books/queries/rows';
import { languageOf, usePreferences } from '../host/preferences';
import { findingText } from '../language/findings';
import { inEnglish } from '../language/i18n';
import { startingCarriers } from '../seed/startingCarriers';
import { vatClasses } from '../seed/vatClasses';
import type { Handlers } from './handler';
import { importFile } from './importRoute';
import { MONEY_HANDLERS } from './moneyRoutes';
import { ORDER_HANDLERS } from './orderRoutes';
import { parseForApi } from './parse';
import { quoteForApi } from './replies';
import { importStatementFile } from './statementRoute';
import { STOCK_HANDLERS } from './stockRoutes';
import { listSubscriptions } from './subscriptionRoutes';

const CHARGES_QUOTED = 12;

export async function setUpFromApi(
  request: z.output<typeof shopRequest>,
  books: Books,
  options: RunOptions,
): Promise<z.output<typeof shopRequest>> {
  const existing = await readRow(books.db, 'shop', 'shop');
  const language = request.language ?? existing?.language ?? languageOf(usePreferences.getState());
  const country = request.country ?? existing?.country ?? 'VN';
  const isVietnam = country === 'VN' && request.currency === 'VND';
  const starting = {
    carriers: startingCarriers(language, isVietnam),
    taxClasses: isVietnam ? Object.values(vatClasses(language)) : [],
  };
  await books.run(
    setUpApiShop,
    { ...request, ...starting, language, country: validate(countrySchema, country), prefix: USUAL_PREFIX },
    options,
  );
  return { ...request, language, country };
}

export const SHOP_HANDLERS: Omit<Handlers, keyof typeof ORDER_HANDLERS | 'PUT /api/admin/shop'> = {
  'POST /api/admin/quote': async (request, { books: { db }, shop }) => {
    const at = request.at
      ? request.at.length === 10
        ? noonOn(request.at, shop.timeZone)
        : new Date(request.at).toISOString()
      : new Date().toISOString();
    const phone = parsePhone(request.customer?.phone ?? '', shop.country);
    const customer = await knownCustomer(
      { tables: db },
      { phones: phone ? [phone] : [], email: request.customer?.email ?? '' },
    );
    const quote = agreed(
      await readQuote(db, shop, await basketFromApi(db, shop, request, customer?.id ?? null), at),
      null,
    );
    const charges = quote.lines.some(({ plan }) => plan)
      ? scheduleOf(quote, at, CHARGES_QUOTED, shop, await readAll(db, 'taxClasses'))
      : undefined;
    return {
      ...quoteForApi(quote, shop),
      schedule: charges?.map((charge) => ({ at: charge.at, amount: toMajor(charge.amount, shop.currency) })),
    };
  },
  'GET /api/admin/subscriptions': listSubscriptions,
  'POST /api/admin/parse': ({ text }, { books, shop }) => parseForApi(books, shop, text),
  'POST /api/admin/import/statement': importStatementFile,
  'POST /api/admin/import/:kind': importFile,
  ...STOCK_HANDLERS,
  ...MONEY_HANDLERS,
  'GET /api/admin/reports/sales': async (range, { books, shop }) => {
    const sales = await readSales(books.db, shop.mode, range);
    const major = (name: keyof Sales): string => toMajor(sales[name], shop.currency);
    return { gross: major('gross'), returns: major('returns'), net: major('net'), tax: major('tax') };
  },
  'POST /api/admin/customers/:id/link': async (_input, { books, call, options }) => ({
    url: await linkFor(books, call.parameter, options),
  }),
  'POST /api/admin/customers/:id/erase': async (_input, { books, call, options }) => {
    await eraseCustomer(books, call.parameter, options);
    return { erased: true };
  },
  'GET /api/admin/verify': async (_input, { books }) => {
    const findings = await verifyBooks(books);
    return { ok: findings.length === 0, problems: inEnglish(() => findings.map(findingText)) };
  },
};
