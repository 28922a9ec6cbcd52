import type { Address } from './address';

/** Adds the former-ward fields to an address stored by an earlier release. */
export function upgradeAddress(old: Omit<Address, 'former' | 'formerParts'> & Partial<Address>): Address {
  return { ...old, former: old.former ?? '', formerParts: old.formerParts ?? null };
}

/** Upgrades the address of a buyer, a delivery or the like, where there is one. */
export function upgradeAddressed<Holder extends { address: Address | null } | null>(holder: Holder): Holder {
  return holder?.address ? { ...holder, address: upgradeAddress(holder.address) } : holder;
}

/** Upgrades both addresses of an order, a subscription or a quote. */
export function upgradeParties<
  Row extends { customer: { address: Address | null } | null; delivery: { address: Address } | null },
>(row: Row): Row {
  return { ...row, customer: upgradeAddressed(row.customer), delivery: upgradeAddressed(row.delivery) };
}
