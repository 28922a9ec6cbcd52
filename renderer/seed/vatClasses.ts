import type { Language } from '@shared/shop/shop';
import type { TaxClass } from '@shared/tax/taxClass';
import { VIETNAM_VAT } from '@shared/tax/vietnam';
import { newId } from '../books/db/ids';
import { i18n } from '../language/i18n';

export function vatClasses(language: Language): Record<keyof typeof VIETNAM_VAT, TaxClass> {
  const taxClass = (kind: keyof typeof VIETNAM_VAT): TaxClass => ({
    id: newId(),
    name: i18n.getFixedT(language)(`setup.vat.${kind}`),
    rates: VIETNAM_VAT[kind],
  });
  return {
    reduced: taxClass('reduced'),
    standard: taxClass('standard'),
    essential: taxClass('essential'),
    zero: taxClass('zero'),
  };
}
