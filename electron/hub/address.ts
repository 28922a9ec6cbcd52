import { HostFault } from '../host/fault';

export interface HubAddress {
  url: string;
  certificate: string;
}

/** The password runs to the last @, because people paste passwords unencoded, and these may contain @ / ? or #. */
const PARTS = /^(postgres(?:ql)?:\/\/)(?:([^:/]*)(?::(.*))?@)?([^@]*)$/s;

/** Percent-decodes text, or returns it unchanged if it is not validly encoded. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * The well-formed URLs that a typed address may mean, the likelier first. There are two when the password could be
 * percent-encoded or not, as in `50%25off`.
 */
export function candidateUrls(typed: string): [URL, ...URL[]] {
  const [, scheme, user = '', password = '', rest] = PARTS.exec(typed.trim()) ?? [];
  const urlWith = (secret: string): URL =>
    new URL(`${scheme}${encodeURIComponent(decoded(user))}:${encodeURIComponent(secret)}@${rest}`);
  try {
    const first = urlWith(decoded(password));
    if (first.hostname) return decoded(password) === password ? [first] : [first, urlWith(password)];
  } catch {
    // Ignore the parse error. The fault below explains the address format without quoting the password.
  }
  throw new HostFault('hubAddress');
}
