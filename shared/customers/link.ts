import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { optionalText } from '../input';
import type { Mode } from '../shop/shop';

/** Anyone with the link's token can open the customer's page. Revoking a link deletes it. */
export interface CustomerLink {
  /** A digest of the token, so that look-up timing does not leak the token. */
  id: string;
  token: string;
  customerId: string;
  mode: Mode;
}

export const TOKEN_BYTES = 16;
export const tokenSchema = z.string().regex(/^[0-9a-f]{32}$/);

export function linkId(token: string): string {
  return bytesToHex(sha256(utf8ToBytes(token))).slice(0, 32);
}

/** Where the shop's tunnel or proxy shows the page, with no slash at the end. */
export const publicAddressSchema = optionalText(200)
  .regex(/^(https?:\/\/[\w.-]+(:\d{1,5})?(\/[\w./~-]*)?)?$/, 'webAddress')
  .transform((address) => address.replace(/\/+$/, ''));

/** A request with a known link, on its way from the host to the window that keeps the books. */
export interface PageCall {
  id: string;
  token: string;
  isPost: boolean;
  /** The query, or the form that was posted. */
  input: Record<string, string>;
}
