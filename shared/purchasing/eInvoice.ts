import type { Decimal } from 'decimal.js';
import { XMLValidator } from 'fast-xml-parser';
import { type Minor, dec, toMajor, toMinor } from '../money/money';
import { Refusal } from '../refusal';
import { fold } from '../search/search';
import { elements, parseXml, textAt } from '../sheets/xml';
import type { Shop } from '../shop/shop';
import { costText } from '../stock/cost';
import type { FileLine, FileNotice, LinesFile } from './fileLines';

// Vietnam's e-invoice XML, versions 2.0.0 to 2.1.1. Its signature is not checked.

const MAX_LENGTH = 10 * 1024 * 1024;
const FREIGHT = /^((chi )?phi|cuoc( phi)?|tien|dich vu) (van chuyen|van tai|giao hang|ship)\b/;
const [DISCOUNT, NOTE] = ['3', '4'];
const [REPLACES, ADJUSTS] = ['1', '2'];

function refuse(context: string, value = ''): never {
  throw new Refusal('badInvoice', { context, value });
}

/** Providers and the tax office wrap an invoice in elements of their own. */
function invoicesIn(node: unknown, depth = 0): unknown[] {
  if (typeof node !== 'object' || node === null || depth > 12) return [];
  const own = elements(node, 'DLHDon');
  return own.length > 0 ? own : Object.values(node).flatMap((child) => invoicesIn(child, depth + 1));
}

function text(node: unknown, ...path: string[]): string {
  return textAt(node, ...path)
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');
}

function figure(node: unknown, name: string): Decimal | null {
  const value = text(node, name);
  if (value === '') return null;
  return /^-?\d{1,15}(\.\d{1,20})?$/.test(value)
    ? dec(value)
    : refuse('number', `${name} ${value.slice(0, 40)}`);
}

/** Providers differ on whether `ThTien` is before or after the line's discount. */
function amountOf(item: unknown, gross: Minor, currency: string): Minor {
  const stated = figure(item, 'ThTien');
  const off = toMinor(figure(item, 'STCKhau') ?? 0, currency);
  const amount = stated === null ? gross : toMinor(stated, currency);
  return off > 0 && Math.abs(amount - gross) < off / 2 ? amount - off : amount;
}

export function readEInvoice(
  xml: string,
  { currency, taxCode }: Pick<Shop, 'currency' | 'taxCode'>,
): LinesFile {
  if (xml.length > MAX_LENGTH) refuse('tooLarge');
  if (!/<(\w+:)?DLHDon[\s>]/.test(xml)) refuse('notAnInvoice');
  // oxlint-disable-next-line typescript/no-deprecated
  if (XMLValidator.validate(xml.trim()) !== true) refuse('damaged');
  const [invoice, another] = invoicesIn(parseXml(xml));
  if (another) refuse('several');
  const [[head], [seller], [payment]] = [
    elements(invoice, 'TTChung'),
    elements(invoice, 'NDHDon', 'NBan'),
    elements(invoice, 'NDHDon', 'TToan'),
  ];
  const relation = text(head, 'TTHDLQuan', 'TCHDon');
  const related = text(head, 'TTHDLQuan', 'SHDCLQuan');
  if (relation === ADJUSTS) refuse('adjusts', related);
  if ((text(head, 'DVTTe').toUpperCase().replace('VNĐ', 'VND') || 'VND') !== currency)
    refuse('currency', text(head, 'DVTTe') || 'VND');

  const money = (node: unknown, name: string): Minor => toMinor(figure(node, name) ?? 0, currency);
  const notices: FileNotice[] = relation === REPLACES ? [{ code: 'replaces', value: related }] : [];
  const buyer = text(invoice, 'NDHDon', 'NMua', 'MST');
  if (buyer && taxCode && buyer !== taxCode) notices.push({ code: 'otherBuyer', value: buyer });

  const lines: FileLine[] = [];
  let [goods, freight, discounts] = [0, 0, 0];
  for (const [index, item] of elements(invoice, 'NDHDon', 'DSHHDVu', 'HHDVu').entries()) {
    const [kind, name] = [text(item, 'TChat'), text(item, 'THHDVu').slice(0, 500)];
    if (kind === NOTE) continue;
    const [quantity, price] = [figure(item, 'SLuong') ?? dec(0), figure(item, 'DGia') ?? dec(0)];
    const gross = toMinor(quantity.times(price), currency);
    const amount = amountOf(item, gross, currency);
    if (quantity.lt(0) && kind !== DISCOUNT) refuse('negative', name);
    if (kind === DISCOUNT || amount < 0) discounts += Math.abs(amount);
    else if (quantity.isZero() || FREIGHT.test(fold(name))) {
      freight += amount;
      if (amount > 0) notices.push({ code: 'asFreight', value: name });
    } else {
      goods += amount;
      const unitCost = costText(amount > gross ? dec(toMajor(amount, currency)).div(quantity) : price);
      lines.push({
        row: index + 1,
        sku: text(item, 'MHHDVu').slice(0, 64),
        barcode: '',
        name,
        unitName: text(item, 'DVTinh').slice(0, 30),
        quantity: quantity.toFixed(),
        unitCost,
        discount: Math.max(0, toMinor(quantity.times(unitCost), currency) - amount),
        taxRate: /(\d{1,2}(\.\d{1,6})?) ?%?$/.exec(text(item, 'TSuat'))?.[1] ?? null,
        price: null,
      });
    }
  }
  if (lines.length === 0) refuse('noGoods');

  const total = toMinor(figure(payment, 'TgTTTBSo') ?? refuse('noTotal'), currency);
  const tax = Math.max(0, money(payment, 'TgTThue'));
  // Use the invoice's declared discount, adjusted for line rounding so that the stated total is matched.
  const declared = Math.max(discounts, Math.abs(money(payment, 'TTCKTMai')));
  const gap = goods + freight + tax - declared - total;
  const rounding = Math.abs(gap) <= lines.length + 1 ? gap : 0;
  const discount = declared + rounding;
  const [symbol, number] = [
    text(head, 'KHMSHDon') + text(head, 'KHHDon'),
    text(head, 'SHDon').replace(/^0+/, ''),
  ];
  return {
    lines,
    problems: [],
    notices,
    invoice: {
      supplier: {
        name: text(seller, 'Ten').slice(0, 200),
        taxCode: text(seller, 'MST').slice(0, 30),
        address: text(seller, 'DChi').slice(0, 300),
        phone: text(seller, 'SDThoai').slice(0, 40),
      },
      reference: `${symbol} ${number}`.slice(0, 60),
      key: number && `${text(seller, 'MST')} ${symbol} ${number}`.slice(0, 100),
      discount: Math.max(0, discount),
      freight: freight + Math.max(0, -discount),
      tax,
      total,
    },
  };
}
