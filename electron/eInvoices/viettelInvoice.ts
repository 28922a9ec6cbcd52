import { type EInvoiceLine, UNDECLARED } from '@shared/eInvoices/content';
import type { EInvoiceRequest } from '@shared/eInvoices/request';
import { dec, sumBy } from '@shared/money/money';
import { addHours } from '@shared/time/days';

const SELECTIONS = { goods: 1, discount: 3, gift: 5 };
const TYPES = { original: '1', replacement: '3', adjustment: '5', details: '5' };
const REASONS = {
  replacement: 'Thay thế hóa đơn có sai sót',
  adjustment: 'Điều chỉnh giảm do trả lại hàng, giảm giá hoặc hủy giao dịch',
  details: 'Điều chỉnh thông tin người mua',
};
const VIETNAM_HOURS = 7;

function percentageOf(rate: string | null): number {
  return rate === null ? -2 : rate === UNDECLARED ? -1 : Number(rate);
}

/** The unit price with the fewest decimals that, times the quantity, comes within one đồng of the amount. */
function unitPriceOf(amount: number, quantity: string): number {
  const prices = [0, 2, 4, 6].map((places) => dec(amount).div(quantity).toDecimalPlaces(places));
  return Number(prices.find((price) => price.times(quantity).minus(amount).abs().lte(1)) ?? prices.at(-1));
}

/** Every amount is positive, and `isIncreaseItem` gives its direction. */
function itemOf(line: EInvoiceLine, isDecrease: boolean, hasMixedCut: boolean): object {
  const { kind, name, sku, unit, quantity, amount, tax, rate, cutRate } = line;
  return {
    selection: isDecrease && kind === 'discount' ? SELECTIONS.goods : SELECTIONS[kind],
    itemCode: sku.slice(0, 50) || undefined,
    itemName: name.slice(0, 500),
    unitName: unit || undefined,
    ...(quantity !== null && { quantity: Number(quantity), unitPrice: unitPriceOf(amount, quantity) }),
    itemTotalAmountWithoutTax: Math.abs(amount),
    taxPercentage: percentageOf(rate),
    taxAmount: Math.abs(tax),
    ...((isDecrease || kind === 'discount') && { isIncreaseItem: isDecrease && kind === 'discount' }),
    ...(hasMixedCut && cutRate !== null && { adjustRatio: cutRate }),
  };
}

function citation({ kind, corrects }: EInvoiceRequest): string {
  if (!corrects) return '';
  const [year, month, day] = addHours(corrects.issuedAt, VIETNAM_HOURS).slice(0, 10).split('-');
  const [form, symbol, number] = [
    corrects.template.slice(0, 1),
    corrects.number.slice(0, 6),
    corrects.number.slice(6),
  ];
  const verb = kind === 'replacement' ? 'Thay thế' : 'Điều chỉnh';
  return `${verb} cho hóa đơn Mẫu số ${form} ký hiệu ${symbol} số ${number} ngày ${day} tháng ${month} năm ${year}`;
}

function cutNote(cut: number): string {
  return `Đã giảm ${cut.toLocaleString('vi')} đồng tương ứng 20% mức tỷ lệ % để tính thuế giá trị gia tăng theo Nghị quyết số 204/2025/QH15`;
}

/** The body of Viettel's createInvoice. With `validation: 0`, Viettel keeps our totals and adds no note of its own. */
export function viettelInvoice(invoice: EInvoiceRequest, isDated: boolean): object {
  const { reference, series, kind, corrects, at, buyer, payment, lookupCode, lines, cut, total } = invoice;
  const isDecrease = kind === 'adjustment';
  const cutRates = new Set(lines.map(({ cutRate }) => cutRate));
  const hasMixedCut = cut > 0 && cutRates.size > 1;
  const [net, tax] = [sumBy(lines, ({ amount }) => amount), sumBy(lines, (line) => line.tax)];
  const discount = isDecrease ? 0 : -sumBy(lines, ({ amount }) => Math.min(0, amount));
  return {
    generalInvoiceInfo: {
      transactionUuid: reference,
      invoiceType: series.template.slice(0, 1),
      templateCode: series.template,
      invoiceSeries: series.symbol,
      currencyCode: 'VND',
      exchangeRate: 1,
      paymentStatus: invoice.isPaid,
      validation: 0,
      adjustmentType: TYPES[kind],
      invoiceIssuedDate: isDated ? Date.parse(at) : undefined,
      reservationCode: lookupCode || undefined,
      adjustAmount20: cut > 0 ? (hasMixedCut ? '0' : [...cutRates][0]) : undefined,
      invoiceNote: [citation(invoice), cut > 0 && cutNote(cut), `Đơn hàng ${invoice.orderNumber}`]
        .filter(Boolean)
        .join('. '),
      ...(corrects &&
        kind !== 'original' && {
          adjustmentInvoiceType: { adjustment: '1', details: '2', replacement: undefined }[kind],
          originalInvoiceId: corrects.number,
          originalInvoiceIssueDate: Date.parse(corrects.issuedAt),
          additionalReferenceDesc: REASONS[kind],
          additionalReferenceDate: Date.parse(at),
        }),
    },
    buyerInfo: buyer
      ? {
          buyerLegalName: buyer.name,
          buyerTaxCode: buyer.taxCode,
          buyerAddressLine: buyer.address,
          buyerEmail: buyer.email || undefined,
        }
      : { buyerName: 'Bán cho người tiêu dùng', buyerNotGetInvoice: 1 },
    payments: [{ paymentMethodName: payment }],
    itemInfo:
      kind === 'details'
        ? [{ selection: 2, itemName: REASONS.details }]
        : lines.map((line) => itemOf(line, isDecrease, hasMixedCut)),
    taxBreakdowns: [...new Set(lines.map(({ rate }) => rate))].map((rate) => {
      const own = lines.filter((line) => line.rate === rate);
      const [base, amount] = [sumBy(own, (line) => line.amount), sumBy(own, (line) => line.tax)];
      const isPositive = base < 0 === isDecrease;
      return {
        taxPercentage: percentageOf(rate),
        taxableAmount: Math.abs(base),
        taxAmount: Math.abs(amount),
        taxableAmountPos: isPositive,
        taxAmountPos: isPositive,
      };
    }),
    summarizeInfo: {
      sumOfTotalLineAmountWithoutTax: net + discount,
      discountAmount: discount,
      totalAmountWithoutTax: net,
      totalTaxAmount: tax,
      totalAmountWithTax: total,
      ...(isDecrease && {
        isTotalAmountPos: false,
        isTotalTaxAmountPos: false,
        isTotalAmtWithoutTaxPos: false,
      }),
    },
  };
}
