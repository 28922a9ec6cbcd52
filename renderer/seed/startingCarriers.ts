import { type Carrier, VIETNAM_CARRIERS, carrierSchema } from '@shared/shipping/carrier';
import type { Language } from '@shared/shop/shop';
import { newId } from '../books/db/ids';
import { i18n } from '../language/i18n';

export function startingCarriers(language: Language, isVietnam: boolean): Carrier[] {
  const driver = { name: i18n.getFixedT(language)('shipping.ownDriver'), kind: 'driver', remitDays: 1 };
  return [...(isVietnam ? VIETNAM_CARRIERS : []), driver].map((carrier) =>
    carrierSchema.parse({ ...carrier, id: newId() }),
  );
}
