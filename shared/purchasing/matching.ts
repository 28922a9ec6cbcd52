import { type Product, type Variant, codeKey, codesOf, fullName, variantTitle } from '../catalogue/product';
import { unitNamed, unitOf, unitText } from '../catalogue/units';
import { compact, wordsOf } from '../search/search';
import type { FileLine } from './fileLines';

export interface Match {
  product: Product;
  variant: Variant;
}

/** How a supplier's file names an item. */
export function aliasOf({ sku, name, unitName }: Pick<FileLine, 'sku' | 'name' | 'unitName'>): string {
  return [sku, name, unitName].map(compact).join('|');
}

/** Whether a file's unit is compatible with a variant's. An unnamed unit on either side matches any. */
export function fitsUnit(unitName: string, { product, variant }: Match): boolean {
  const own = unitOf(product, variant);
  if (own.unit === 'kg' && unitNamed(unitName).unit === 'kg') return true;
  const [theirs, ours] = [wordsOf(unitName)[0], wordsOf(unitText(own))[0]];
  return theirs === undefined || ours === undefined || theirs === ours;
}

/** The same goods in the unit that the file names, if exactly one variant has that unit. */
function inFilesUnit(match: Match, unitName: string): Match {
  const { product, variant } = match;
  const baseId = variant.pack?.of ?? variant.id;
  const [only, another] = product.variants.filter(
    (other) =>
      (other.pack?.of ?? other.id) === baseId &&
      !other.archived &&
      unitName !== '' &&
      unitText(unitOf(product, other)) !== '' &&
      fitsUnit(unitName, { product, variant: other }),
  );
  return only && !another ? { product, variant: only } : match;
}

/**
 * Matches a file's lines to the catalogue: by a remembered alias, by barcode or SKU, or by the whole name. A
 * supplier's code can equal one of ours by chance, so a short code counts only if the names share a word.
 */
export function matcherFor(
  products: readonly Product[],
  aliases: ReadonlyMap<string, string> = new Map(),
): (line: FileLine) => Match | null {
  const [byId, byCode] = [new Map<string, Match>(), new Map<string, Match>()];
  for (const product of products) {
    for (const variant of product.variants) {
      byId.set(variant.id, { product, variant });
      for (const code of codesOf(variant)) byCode.set(code, { product, variant });
    }
  }
  let byName: Map<string, Match | null> | undefined;
  const named = (name: string): Match | null => {
    if (!byName) {
      byName = new Map();
      for (const match of byId.values()) {
        if (match.product.archived || match.variant.archived) continue;
        const key = compact(fullName(match.product.name, variantTitle(match.variant)));
        byName.set(key, byName.has(key) ? null : match);
      }
    }
    return byName.get(compact(name)) ?? null;
  };
  const coded = (code: string, name: string): Match | undefined => {
    const match = byCode.get(codeKey(code));
    if (!match || name === '' || /^\d{8,}$/.test(code) || name.startsWith(match.product.name)) return match;
    const words = wordsOf(match.product.name);
    return wordsOf(name).some((word) => words.includes(word)) ? match : undefined;
  };
  return (line) => {
    const { sku, barcode, name, unitName } = line;
    const known = aliases.size > 0 && byId.get(aliases.get(aliasOf(line)) ?? '');
    if (known) return known;
    const match = coded(barcode, name) ?? coded(sku, name) ?? (name || sku ? named(name || sku) : null);
    return match && inFilesUnit(match, unitName);
  };
}
