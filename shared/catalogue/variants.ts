import { Refusal } from '../refusal';
import { wordsOf } from '../search/search';
import { MAX_VARIANTS, type Product, type Variant, sellableVariants } from './product';
import { baseVariants, unitOf, unitText } from './units';

export function blankVariant(id: string): Variant {
  return { id, values: [], sku: '', barcode: '', price: '', cost: null, lowStock: '0', archived: false };
}

/** `claim` returns the first unclaimed variant that matches, preferring active variants to archived ones. */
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
 * Packs follow the variant that they hold.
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
  const { unused, claim } = variantPool(baseVariants({ variants: [...existing] }));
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
  const packs = existing.flatMap((variant): Variant[] => {
    const base = variants.find(({ id }) => id === variant.pack?.of);
    if (base) return [{ ...variant, values: base.values }];
    return variant.pack && savedIds.has(variant.id) ? [{ ...variant, archived: true }] : [];
  });
  return [
    ...variants,
    ...[...unused].filter(({ id }) => savedIds.has(id)).map((variant) => ({ ...variant, archived: true })),
    ...packs,
  ];
}

/**
 * The active variants that best match a search: "ao thun m den" is size M in black. Words in the product's name are
 * matched to the name first. A whole word scores more than a prefix, so "l" means size L rather than "lam".
 */
export function variantsNamed(product: Product, query: string): Variant[] {
  const variants = sellableVariants(product);
  const inName = wordsOf(product.name);
  const words = wordsOf(query).filter((word) => {
    const at = inName.indexOf(word);
    return at < 0 || inName.splice(at, 1).length === 0;
  });
  const scores = variants.map((variant) => {
    const own = wordsOf([...variant.values, unitText(unitOf(product, variant))].join(' '));
    const startsOwn = (word: string): boolean =>
      own.some((other) => other.startsWith(word)) && !inName.some((other) => other.startsWith(word));
    return words.reduce((score, word) => score + (own.includes(word) ? 2 : Number(startsOwn(word))), 0);
  });
  const best = Math.max(...scores);
  return variants.filter((_variant, at) => scores[at] === best);
}
