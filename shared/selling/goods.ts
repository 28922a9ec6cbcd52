import type { CreditPart } from '../billing/credit';
import type { Period, PlanTerms } from '../billing/plan';
import {
  type Product,
  type ProductKind,
  type ProductType,
  fullName,
  productTypeOf,
  variantTitle,
} from '../catalogue/product';
import { type Measured, type Packed, inBaseUnits, isTracked, packOf, unitOf } from '../catalogue/units';
import { type Minor, dec } from '../money/money';
import type { Discount } from '../pricing/discount';
import { Refusal } from '../refusal';
import type { ShippingClass } from '../shipping/zones';
import { type Average, costOf } from '../stock/cost';
import { type TaxClass, type TaxRate, rateOn } from '../tax/taxClass';
import type { Day } from '../time/days';
import type { BasketLine } from './basket';

/** A line's goods as they were when sold. Later changes to the catalogue do not affect it. */
export interface Goods extends Measured, Packed {
  productId: string | null;
  variantId: string | null;
  name: string;
  variantTitle: string;
  attributes: [name: string, value: string][];
  sku: string;
  imageId: string | null;
  category: string;
  kind: ProductKind;
  productType: ProductType;
  measures: Pick<Product, 'weightGrams' | 'lengthCm' | 'widthCm' | 'heightCm'> | null;
  cost: string | null;
  tracksStock: boolean;
  taxClassId: string | null;
  taxRate: TaxRate;
  /** From the shipping class, for each piece. */
  shippingCharge: Minor;
  unitPrice: string;
  /** Set where a price list gave the unit price. */
  priceList?: { name: string; regularPrice: string };
  quantity: string;
  discount: Discount | null;
  /** Negative where credit from an earlier plan is set against the line. */
  surcharge: Minor;
  /** On the line that starts a subscription. */
  plan?: PlanTerms;
  /** On a line that renews one. */
  period?: Period;
  /** Set when the line pays for several periods. `quantity` is then the total for all of them. */
  periods?: number;
  /** The credit from earlier plans that paid for some of it. */
  credits?: CreditPart[];
}

export interface Catalogue {
  day: Day;
  products: readonly Product[];
  taxClasses: readonly TaxClass[];
  shippingClasses: readonly ShippingClass[];
  /** The stock levels of the variants being sold, for their average cost. */
  levels?: readonly { id: string; average?: Average }[];
}

export type Report = (problem: Refusal) => void;

export function goodsName(goods: Pick<Goods, 'name' | 'variantTitle'>): string {
  return fullName(goods.name, goods.variantTitle);
}

export function taxRateOf(taxClassId: string | null, catalogue: Catalogue, report: Report): TaxRate {
  if (taxClassId === null) return null;
  const taxClass = catalogue.taxClasses.find(({ id }) => id === taxClassId);
  const rate = taxClass && rateOn(taxClass, catalogue.day);
  if (rate === undefined)
    report(new Refusal('noTaxRate', { name: taxClass?.name ?? '', day: catalogue.day }));
  return rate ?? null;
}

const FREE_TEXT = {
  productId: null,
  variantId: null,
  name: '',
  variantTitle: '',
  attributes: [],
  sku: '',
  imageId: null,
  category: '',
  kind: 'physical',
  productType: 'physical',
  unit: 'piece',
  measures: null,
  cost: null,
  tracksStock: false,
  taxClassId: null,
  taxRate: null,
  shippingCharge: 0,
  unitPrice: '0',
} satisfies Partial<Goods>;

type Described = Omit<Goods, 'quantity' | 'discount' | 'surcharge'>;

function describe(line: BasketLine, catalogue: Catalogue, report: Report): Described {
  if (line.type === 'free') {
    const { name, taxClassId, plan, unitPrice } = line;
    const taxRate = line.taxRate ?? taxRateOf(taxClassId, catalogue, report);
    return {
      ...FREE_TEXT,
      name,
      taxClassId,
      taxRate,
      ...(plan && { plan: { ...plan, price: unitPrice }, kind: 'service', productType: 'service' }),
    };
  }
  const product = catalogue.products.find(({ id }) => id === line.productId);
  const variant = product?.variants.find(({ id }) => id === line.variantId);
  if (!product || !variant || product.archived || variant.archived) {
    report(new Refusal('productGone', { name: product?.name ?? '' }));
  }
  if (!product || !variant) return FREE_TEXT;
  if (variant.asksPrice && line.unitPrice === null)
    report(new Refusal('priceNeeded', { name: product.name }));
  const { name, imageId, category, kind, taxClassId } = product;
  const { lengthCm, widthCm, heightCm } = product;
  const base = product.variants.find(({ id }) => id === variant.pack?.of) ?? variant;
  const ownGrams = base.weightGrams ?? product.weightGrams;
  const gramsEach = product.unit === 'kg' ? '1000' : ownGrams;
  const weightGrams = variant.pack && gramsEach ? inBaseUnits(gramsEach, variant).toFixed() : ownGrams;
  const level = catalogue.levels?.find(({ id }) => id === (variant.pack?.of ?? variant.id));
  const shippingClass = catalogue.shippingClasses.find(({ id }) => id === product.shippingClassId);
  return {
    productId: product.id,
    variantId: variant.id,
    name,
    variantTitle: variantTitle(variant),
    attributes: product.attributes.map((attribute, index) => [attribute, variant.values[index] ?? '']),
    sku: variant.sku,
    imageId,
    category,
    kind,
    productType: productTypeOf(product),
    ...unitOf(product, variant),
    ...packOf(variant),
    measures: { weightGrams, lengthCm, widthCm, heightCm },
    cost: costOf(product, variant, level),
    tracksStock: isTracked(product, variant),
    taxClassId,
    taxRate: taxRateOf(taxClassId, catalogue, report),
    shippingCharge: kind === 'physical' ? (shippingClass?.charge ?? 0) : 0,
    unitPrice: variant.price,
    ...(product.plan && { plan: { ...product.plan, price: variant.price } }),
  };
}

function stillDescribes(sold: Goods, line: BasketLine): boolean {
  return line.type === 'product'
    ? sold.variantId === line.variantId
    : sold.variantId === null && sold.name === line.name && sold.taxClassId === line.taxClassId;
}

/** Looks a line up. One that an order already has (`sold`) keeps its price and terms. */
export function goodsOf(
  line: BasketLine,
  sold: Goods | undefined,
  catalogue: Catalogue,
  report: Report,
): Goods {
  const described = sold && stillDescribes(sold, line) ? sold : describe(line, catalogue, report);
  const quantity = dec(line.quantity);
  const details = { name: goodsName(described), quantity: line.quantity };
  if (quantity.lte(0)) report(new Refusal('quantityNotPositive', details));
  else if (line.type === 'product' && described.unit === 'piece' && !quantity.isInteger()) {
    report(new Refusal('quantityNotWhole', details));
  }
  return {
    ...described,
    unitPrice: line.unitPrice ?? described.unitPrice,
    quantity: quantity.toFixed(),
    discount: line.discount,
    surcharge: line.surcharge,
  };
}
