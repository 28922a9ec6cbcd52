import { Refusal } from '../refusal';
import { MAX_VARIANTS, type Variant } from './product';

export function blankVariant(id: string): Variant {
  return { id, values: [], sku: '', barcode: '', price: '', cost: null, lowStock: '0', archived: false };
}

/** Hands each variant out once, to the first caller that it fits. Those on sale go before archived ones. */
export function variantPool(variants: readonly Variant[]): {
  unused: ReadonlySet<Variant>;
  claim: (fits: (variant: Variant) => boolean) => Variant | undefined;
} {
  const unused = new Set(variants.toSorted((a, b) => Number(a.archived) - Number(b.archived)));
  return { unused, claim: (fits) => [...unused].find((variant) => fits(variant) && unused.delete(variant)) };
}

/**
 * The variants for every combination of attribute values. One that still fits keeps its id, and so its
 * stock and codes. One that no longer fits is archived if it is in the books, and dropped if not.
 */
export function combineVariants(
  valueLists: readonly (readonly string[])[],
  existing: readonly Variant[],
  savedIds: ReadonlySet<string>,
  newId: () => string,
): Variant[] {
  if (valueLists.reduce((count, values) => count * values.length, 1) > MAX_VARIANTS) {
    throw new Refusal('invalid', { field: 'variants', problem: 'tooMany', limit: MAX_VARIANTS });
  }
  const combinations = valueLists.reduce<string[][]>(
    (rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
  const { unused, claim } = variantPool(existing);
  const exact = combinations.map((values) =>
    claim((variant) => variant.values.join('\n') === values.join('\n')),
  );
  const model = existing.find(({ archived }) => !archived);
  const variants = combinations.map((values, index): Variant => {
    // When an attribute is added or removed, the old values are a part of the new ones, or the reverse.
    const isRelated = ({ archived, values: own }: Variant): boolean =>
      !archived &&
      (own.every((value) => values.includes(value)) || values.every((value) => own.includes(value)));
    const kept = exact[index] ?? claim(isRelated);
    return kept
      ? { ...kept, values, archived: false }
      : { ...blankVariant(newId()), values, price: model?.price ?? '', cost: model?.cost ?? null };
  });
  return [
    ...variants,
    ...[...unused].filter(({ id }) => savedIds.has(id)).map((variant) => ({ ...variant, archived: true })),
  ];
}
