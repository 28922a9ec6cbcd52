import type { Finding } from '@shared/verify/checks';
import { translateKey } from './i18n';

export function findingText({ kind, name }: Finding): string {
  return translateKey(`verify.findings.${kind}`, {
    name: kind === 'postings' ? translateKey(`money.accounts.${name}`) : name,
  });
}
