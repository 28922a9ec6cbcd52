import type { PastOrder } from '@shared/importing/pastOrder';

export function buyerName({ buyer: { name, email, phone, reference } }: Pick<PastOrder, 'buyer'>): string {
  return name || email || phone || reference;
}

export function linesSummary({ lines }: Pick<PastOrder, 'lines'>): string {
  const names = lines.slice(0, 2).map(({ name, sku }) => name || sku);
  return names.join(', ') + (lines.length > 2 ? ` +${lines.length - 2}` : '');
}
