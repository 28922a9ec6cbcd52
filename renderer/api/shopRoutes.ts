import { countrySchema } from '@shared/addresses/address';
import { importReply, shopRequest } from '@shared/api/schemas';
import { scheduleOf } from '@shared/billing/bills';
import { noonOn } from '@shared/billing/calendar';
import { parsePhone } from '@shared/customers/phone';
import { IMPORT_KINDS } from '@shared/importing/fields';
import { validate } from '@shared/input';
import { toMajor } from '@shared/money/money';
import { found } from '@shared/refusal';
import { agreed } from '@shared/selling/quote';
import { z } from 'zod';
import { setUpApiShop } from '../books/commands/api';
import { knownCustomer } from '../books/commands/importing';
import { Books, type RunOptions } from '../books/db/books';
import { eraseCustomer } from '../books/commands/erasure';
import { verifyBooks } from '../books/db/verify';
import { basketFromApi } from '../books/queries/apiBasket';
import { readQuote } from '../books/queries/quote';
import { type Sales, readSales } from '../books/queries/reports';
import { readRow, readAll } from '../books/queries/rows';
import { fromBase64 } from '../host/base64';
import { languageOf, usePreferences } from '../host/preferences';
import { readSheetFile } from '../host/sheets';
import { saveWards } from '../host/wards';
import { findingText } from '../language/findings';
import { inEnglish, translateKey } from '../language/i18n';
import { startingCarriers } from '../seed/startingCarriers';
import { vatClasses } from '../seed/vatClasses';
import { ImportFile, NOT_BEGUN } from '../spreadsheets/ImportFile';
import { inRowOrder, problemText } from '../spreadsheets/problems';
import type { ApiContext, Handlers } from './handler';
import { MONEY_HANDLERS } from './moneyRoutes';
import { ORDER_HANDLERS } from './orderRoutes';
import { parseForApi } from './parse';
import { quoteForApi } from './replies';
import { importStatementFile } from './statementRoute';
import { STOCK_HANDLERS } from './stockRoutes';
import { listSubscriptions } from './subscriptionRoutes';

const CHARGES_QUOTED = 12;

async function importFile({
  books,
  shop,
  formats,
  call,
  options,
}: ApiContext): Promise<z.output<typeof importReply>> {
  const file = new Blob([fromBase64(call.fileBase64)]);
  if (call.parameter === 'wards') {
    const { kind, directory, problems } = await saveWards(await readSheetFile(file));
    const message = (code: string): string => translateKey(`wards.problems.${code}`, { lng: 'en' });
    return {
      imported: directory[kind].length,
      unchanged: 0,
      problems: problems.map(({ row, code }) => ({ row, message: message(code) })),
    };
  }

  const sheet = new ImportFile(found(IMPORT_KINDS.find((kind) => kind === call.parameter)));
  try {
    const reading = await sheet.read((await sheet.open(file)).mapping, shop);
    // Importing again makes no duplicates, so the request needs no idempotency key.
    const { imported, unchanged, problems } = await sheet.write(books, NOT_BEGUN, () => true, {
      actor: options.actor,
    });
    return {
      imported,
      unchanged,
      problems: inEnglish(() =>
        inRowOrder(reading.problems, problems).map((problem) => ({
          row: problem.row,
          message: problemText(problem, formats),
        })),
      ),
    };
  } finally {
    sheet.close();
  }
}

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
    { ...request, ...starting, language, country: validate(countrySchema, country), prefix: 'HD' },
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
  'POST /api/admin/import/:kind': (_query, context) => importFile(context),
  ...STOCK_HANDLERS,
  ...MONEY_HANDLERS,
  'GET /api/admin/reports/sales': async (range, { books, shop }) => {
    const sales = await readSales(books.db, shop.mode, range);
    const major = (name: keyof Sales): string => toMajor(sales[name], shop.currency);
    return { gross: major('gross'), returns: major('returns'), net: major('net'), tax: major('tax') };
  },
  'POST /api/admin/customers/:id/erase': async (_input, { books, call, options }) => {
    await eraseCustomer(books, call.parameter, options);
    return { erased: true };
  },
  'GET /api/admin/verify': async (_input, { books }) => {
    const findings = await verifyBooks(books);
    return { ok: findings.length === 0, problems: inEnglish(() => findings.map(findingText)) };
  },
};
