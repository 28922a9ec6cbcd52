import { randomUUID } from 'node:crypto';
import { DAY, HOUR, MINUTE, SECOND } from '@shared/online/timing';
import { strToU8, zipSync } from 'fflate';
import { z } from 'zod';
import { Clock, type Reply, startService } from './service';

const CREDENTIALS = { taxCode: '0100000000', user: '0100000000', password: 'simulated-viettel' };
const TEMPLATES = [
  ['2/001', 'C26MAA'],
  ['2/001', 'C26MAB'],
  ['1/001', 'C26MAA'],
];
const TOKEN_LIFE = 5 * MINUTE;
/** For this long an invoice may not be found, and its key does not yet stop a second one. */
const UNDER_WAY = 80 * SECOND;

const whole = z.number().int().min(0);
const requestSchema = z.object({
  generalInvoiceInfo: z.looseObject({
    transactionUuid: z.string().min(10).max(36),
    templateCode: z.string(),
    invoiceSeries: z.string(),
    currencyCode: z.literal('VND'),
    adjustmentType: z.enum(['1', '3', '5']),
  }),
  buyerInfo: z.looseObject({}),
  payments: z.array(z.object({ paymentMethodName: z.enum(['TM', 'CK', 'TM/CK']) })).min(1),
  itemInfo: z.array(z.looseObject({ selection: z.number(), itemName: z.string().min(1).max(500) })).min(1),
  taxBreakdowns: z.array(
    z.looseObject({ taxPercentage: z.number(), taxableAmount: whole, taxAmount: whole }),
  ),
  summarizeInfo: z.looseObject({ totalAmountWithTax: whole }).optional(),
});

class Refused extends Error {}
function check(holds, code) {
  if (!holds) throw new Refused(code);
}
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const vietnamDay = (time) => Math.floor((time + 7 * HOUR) / DAY);

/** Works the totals out from the lines, as Viettel does, and holds each line to its tolerances. */
function totalsOf({ generalInvoiceInfo: info, itemInfo, taxBreakdowns, summarizeInfo }) {
  const lines = itemInfo.filter(({ selection }) => selection !== 2);
  for (const {
    quantity,
    unitPrice,
    itemTotalAmountWithoutTax: amount,
    taxPercentage,
    taxAmount,
    selection,
    isIncreaseItem,
  } of lines) {
    check(
      Number.isInteger(amount) && amount >= 0 && (selection !== 3 || isIncreaseItem === false),
      'JSON_PARSE_ERROR',
    );
    check(
      quantity === undefined || Math.abs(quantity * unitPrice - amount) <= 5,
      'IVI_TOTAL_A_WITHOUT_TAX_AND_UP_QUAN_NOT_COMPARED',
    );
    check(
      (info.templateCode.startsWith('1') ? [-2, -1, 0, 5, 8, 10] : [-2]).includes(taxPercentage),
      'VAT_PERCENTAGE_INVALID',
    );
    check(taxAmount >= 0, 'VAT_TAX_AMOUNT_NEGATE');
    check(Math.abs(amount * Math.max(0, taxPercentage) - 100 * taxAmount) <= 100, 'VAT_AMOUNT_INVALID');
  }
  const signed = (name, fits = (_line) => true) =>
    sum(lines.filter(fits).map((line) => (line.isIncreaseItem === false ? -line[name] : line[name])));
  const rates = new Set(lines.map(({ taxPercentage }) => taxPercentage));
  check(rates.size === taxBreakdowns.length, 'VAT_AMOUNT_INVALID');
  for (const { taxPercentage: rate, taxableAmount, taxAmount, taxableAmountPos } of taxBreakdowns) {
    const [sign, atRate] = [taxableAmountPos === false ? -1 : 1, (line) => line.taxPercentage === rate];
    check(
      sign * taxableAmount === signed('itemTotalAmountWithoutTax', atRate) &&
        sign * taxAmount === signed('taxAmount', atRate),
      'VAT_AMOUNT_INVALID',
    );
  }
  const ratioOf = (line) =>
    Number(info.adjustAmount20 === '0' ? (line.adjustRatio ?? 0) : (info.adjustAmount20 ?? 0));
  const cut = sum(
    [1, 2, 3, 5].map((ratio) => {
      const base = signed('itemTotalAmountWithoutTax', (line) => ratioOf(line) === ratio);
      return Math.sign(base) * Math.round((Math.abs(base) * ratio) / 500);
    }),
  );
  const [tax, total] = [signed('taxAmount'), signed('itemTotalAmountWithoutTax') + signed('taxAmount') - cut];
  if (info.validation === 0)
    check(
      info.exchangeRate === 1 && summarizeInfo?.totalAmountWithTax === Math.abs(total),
      'JSON_PARSE_ERROR',
    );
  return { tax, cut, total };
}

export async function startViettel(clock = new Clock()) {
  const invoices = [];
  const byKey = new Map();
  const byNumber = new Map();
  const lastOf = new Map();
  const tokens = new Map();
  const codes = new Map();
  const terms = { allowsBackdating: true, emptyNumberEvery: 0, isDown: false };
  const seen = { expiredTokens: 0, emptyNumbers: 0, refusedDates: 0 };

  const shown = ({ number, lookupCode, codeOfTax, numberedAt }) => ({
    invoiceNo: clock.now() >= numberedAt ? number : '',
    reservationCode: lookupCode,
    codeOfTax: clock.now() >= numberedAt ? codeOfTax : null,
  });

  function create(body, withCode): Reply {
    const request = requestSchema.parse(body);
    const { generalInvoiceInfo: info, buyerInfo: buyer } = request;
    const earlier = byKey.get(info.transactionUuid);
    if (earlier && clock.now() - earlier.madeAt > UNDER_WAY) {
      check(invoices.length % 2 === 0, 'TRANSACTION_UUID_INVALID');
      return [200, { errorCode: null, result: shown(earlier) }];
    }
    const isSeries = ([template, symbol]) =>
      template === info.templateCode && symbol.slice(3) === info.invoiceSeries.slice(3);
    check(TEMPLATES.some(isSeries), 'INVOICE_SERIAL_NOT_FOUND');
    check(
      !buyer.buyerTaxCode || /^(\d{10}(-\d{3})?|\d{12})$/.test(buyer.buyerTaxCode),
      'BUYER_TAX_CODE_INVALID',
    );
    check(
      buyer.buyerTaxCode ? buyer.buyerLegalName && buyer.buyerAddressLine : buyer.buyerName,
      'BUYER_INFO_REQUIRED',
    );
    check(!withCode || codes.has(info.reservationCode), 'reservation.code.invalid');
    check(!withCode || !codes.get(info.reservationCode) || earlier, 'reservation.code.used');

    const at = Math.floor((info.invoiceIssuedDate ?? clock.now()) / SECOND) * SECOND;
    const symbol = `C${new Date(at + 7 * HOUR).toISOString().slice(2, 4)}${info.invoiceSeries.slice(3)}`;
    const last = lastOf.get(info.templateCode + symbol);
    const isInOrder = at >= (last?.at ?? 0) && at <= clock.now() + MINUTE;
    const isAllowed = isInOrder && (terms.allowsBackdating || vietnamDay(at) === vietnamDay(clock.now()));
    seen.refusedDates += Number(!isAllowed);
    check(isAllowed, 'INVOICE_ISSUE_DATE_INVALID_TT78');

    const original = byNumber.get(info.templateCode[0] + info.originalInvoiceId);
    if (info.adjustmentType !== '1') {
      check(
        original?.at === Math.floor(info.originalInvoiceIssueDate / SECOND) * SECOND,
        'ORIGINAL_INVOICE_NOT_FOUND',
      );
      check(
        info.additionalReferenceDesc && info.additionalReferenceDate && !original.isReplaced,
        'ORIGINAL_INVOICE_INVALID',
      );
      check(
        info.adjustmentType === '5' ? ['1', '2'].includes(info.adjustmentInvoiceType) : !original.isAdjusted,
        'ORIGINAL_INVOICE_INVALID',
      );
    }
    const sequence = (last?.sequence ?? 0) + 1;
    const isSlow = terms.emptyNumberEvery > 0 && (invoices.length + 1) % terms.emptyNumberEvery === 0;
    const invoice = {
      ...totalsOf(request),
      request,
      at,
      sequence,
      number: symbol + sequence,
      original: original?.number,
      lookupCode: withCode ? info.reservationCode : randomUUID().slice(0, 13),
      codeOfTax: `M${info.templateCode[0]}-${symbol.slice(1, 3)}-SIMUL-${String(invoices.length + 1).padStart(11, '0')}`,
      madeAt: clock.now(),
      numberedAt: clock.now() + (isSlow ? 45 * SECOND : 0),
    };
    if (original) original[info.adjustmentType === '3' ? 'isReplaced' : 'isAdjusted'] = true;
    if (withCode) codes.set(info.reservationCode, true);
    seen.emptyNumbers += Number(isSlow);
    invoices.push(invoice);
    byKey.set(info.transactionUuid, earlier ?? invoice);
    byNumber.set(info.templateCode[0] + invoice.number, invoice);
    lastOf.set(info.templateCode + symbol, invoice);
    return [200, { errorCode: '', result: shown(invoice) }];
  }

  function fileOf({ templateCode, invoiceNo, fileType }): Reply {
    check(byNumber.has(templateCode[0] + invoiceNo), 'NOT_FOUND_DATA');
    const page = `BT /F1 18 Tf 60 780 Td (Simulated e-invoice ${invoiceNo}) Tj ET`;
    const pdf = `%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<</F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj
4 0 obj<</Length ${page.length}>>stream\n${page}\nendstream endobj\ntrailer<</Root 1 0 R>>\n%%EOF`;
    const bytes =
      fileType === 'PDF'
        ? pdf
        : zipSync({ 'a.xsl': strToU8(''), 'a.xml': strToU8(`<HDon><SHDon>${invoiceNo}</SHDon></HDon>`) });
    return [
      200,
      { errorCode: null, fileName: invoiceNo, fileToBytes: Buffer.from(bytes).toString('base64') },
    ];
  }

  function call(path, body, cookie): Reply {
    const age = clock.now() - (tokens.get(cookie) ?? 0);
    if (age > TOKEN_LIFE) {
      seen.expiredTokens += 1;
      return seen.expiredTokens % 2
        ? [500, { code: 500, message: 'GENERAL' }]
        : [401, '<Error><error>invalid_token</error></Error>'];
    }
    if (path.includes('/createInvoice')) return create(body, path.includes('WithCode'));
    if (path.includes('getInvoiceRepresentationFile')) return fileOf(body);
    if (path.includes('getAllInvoiceTemplates'))
      return [
        200,
        {
          errorCode: null,
          template: TEMPLATES.map(([templateCode, invoiceSeri]) => ({ templateCode, invoiceSeri })),
        },
      ];
    if (path.includes('getReservationCode')) {
      const made = Array.from({ length: body.requestCode }, () =>
        randomUUID().replaceAll('-', '').slice(0, 15).toUpperCase(),
      );
      for (const code of made) codes.set(code, false);
      return [200, { errorCode: null, result: { reservationCode: made } }];
    }
    check(
      path.includes('searchInvoiceByTransactionUuid') && body.supplierTaxCode === CREDENTIALS.taxCode,
      'JSON_PARSE_ERROR',
    );
    const invoice = byKey.get(body.transactionUuid);
    const isFound = invoice && (invoice.isAnswered || clock.now() - invoice.madeAt > UNDER_WAY);
    check(isFound || invoices.length % 2 === 0, 'NOT_FOUND_DATA');
    return [200, { errorCode: null, result: isFound ? [{ ...shown(invoice), issueDate: invoice.at }] : [] }];
  }

  const service = await startService({
    refuse: (data) => [400, { code: 400, message: 'JSON_PARSE_ERROR', data }],
    isDown: () => terms.isDown,
    // An invoice whose reply went out is finished, and can be found at once.
    onSent: ({ route, body }) => {
      const invoice = route.includes('/createInvoice') && byKey.get(body.generalInvoiceInfo?.transactionUuid);
      if (invoice) invoice.isAnswered = true;
    },
    answer({ route, headers, body }) {
      if (route === 'POST /auth/login') {
        if (body.username !== CREDENTIALS.user || body.password !== CREDENTIALS.password) return [401, {}];
        const token = randomUUID();
        tokens.set(`access_token=${token}`, clock.now());
        return [200, { access_token: token, expires_in: TOKEN_LIFE / SECOND }];
      }
      try {
        return call(route, body, headers.cookie);
      } catch (error) {
        if (error instanceof Refused)
          return [400, { code: 400, message: error.message, data: 'Dữ liệu không hợp lệ' }];
        throw error;
      }
    },
  });

  return {
    ...service,
    credentials: CREDENTIALS,
    invoices,
    seen,
    set: (changes) => void Object.assign(terms, changes),
    spendCodes: () => codes.forEach((_isUsed, code) => codes.set(code, true)),
  };
}
