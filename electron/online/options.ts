import { PROVIDERS } from '@shared/online/connection';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { parseJson } from './http';

/** The settings that every gateway, carrier and mail client takes. */
export interface ProviderOptions {
  mode: Mode;
  timeoutMs: number;
  /** A simulator's address, in place of the provider's own. */
  baseUrl?: string;
}

const simulatorsSchema = z.partialRecord(
  z.enum(PROVIDERS),
  z.string().regex(/^http:\/\/127\.0\.0\.1:\d+(\/|$)/),
);

export interface OnlineOptions {
  /** When given, nothing but these addresses is ever called. */
  simulators?: z.output<typeof simulatorsSchema>;
  timeoutMs?: number;
}

/** TILLBOOK_SIMULATORS holds a JSON object of loopback addresses, by provider. */
export function onlineOptionsFromEnvironment(): OnlineOptions {
  const text = process.env.TILLBOOK_SIMULATORS;
  if (!text) return {};
  const simulators = simulatorsSchema.safeParse(parseJson(text)).data;
  if (!simulators) throw new Error('TILLBOOK_SIMULATORS must map providers to http://127.0.0.1 addresses');
  return { simulators };
}
