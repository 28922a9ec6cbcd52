import { type Provider, takesCurrency } from '@shared/online/connection';
import type { Mode } from '@shared/shop/shop';
import { useEffect } from 'react';
import { useStore } from 'zustand';
import { Outbox } from '../outbox/Outbox';
import { useSession } from './session';

export function useOutbox(): ReturnType<Outbox['state']['getState']> {
  return useStore(useSession().outbox.state);
}

/** The providers that can serve this shop's live or test orders. */
export function useConnected(mode: Mode): Provider[] {
  const { shop, outbox } = useSession();
  return useStore(outbox.state, (state) => state.connections)
    .filter((connection) => connection.mode === mode && takesCurrency(connection.provider, shop.currency))
    .map(({ provider }) => provider);
}

/** Makes the outbox poll a payment link or the bank feed more often while a QR code is on the screen. */
export function useFastPolling(key: string | undefined): void {
  const { outbox } = useSession();
  useEffect(() => (key ? outbox.pollFast(key) : undefined), [outbox, key]);
}
