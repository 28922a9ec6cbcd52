export const SUBSCRIPTION_STATUSES = [
  'cart',
  'trialing',
  'active',
  'awaiting_renewal',
  'paused',
  'cancelled',
  'expired',
] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

export const SUBSCRIPTION_MOVES: Readonly<Record<SubscriptionStatus, readonly SubscriptionStatus[]>> = {
  cart: ['trialing', 'active', 'cancelled'],
  trialing: ['awaiting_renewal', 'paused', 'cancelled'],
  active: ['awaiting_renewal', 'paused', 'cancelled', 'expired'],
  awaiting_renewal: ['active', 'cancelled', 'expired'],
  paused: ['trialing', 'active', 'cancelled'],
  cancelled: [],
  expired: [],
};

export const SERVICE_STATUSES = ['paid', 'installed', 'suspended', 'expired'] as const;
export type ServiceStatus = (typeof SERVICE_STATUSES)[number];
