import type { en } from '@resources/translations/en';
import type { HostErrorCode } from '@shared/host/contract';
import { JournalError } from '@shared/journal/entry';
import type { Failure } from '@shared/online/outcome';
import { Refusal, type RefusalCode } from '@shared/refusal';
import { SheetError } from '@shared/sheets/sheetError';
import { HostError } from '../host/host';
import { OnlineError } from '../host/online';
import type { Formats } from './formats';
import { i18n, translateKey } from './i18n';

function inWords(name: string, value: string | number, formats: Formats | undefined): string | number {
  if (name === 'amount') return formats?.money(Number(value)) ?? value;
  if (name === 'quantity') return formats?.number(String(value)) ?? value;
  if (name === 'day') return formats?.day(String(value)) ?? value;
  if (name === 'subscription') return translateKey(`billing.status.${value}`);
  if (name === 'column') return translateKey(`columns.${value}`);
  if (name === 'permission') return translateKey(`staff.permissions.${value}`);
  if (name === 'field') return translateKey([`fields.${value}`, 'fields.value']);
  return name === 'status' || name === 'from' || name === 'to' ? translateKey(`status.${value}`) : value;
}

/** A translated message for a failed call, followed by the provider's own message where that is useful. */
export function failureText({ code, detail }: Pick<Failure, 'code' | 'detail'>): string {
  return [i18n.t(`sync.failures.${code}`), code !== 'offline' && detail && `(${detail})`]
    .filter(Boolean)
    .join(' ');
}

/** Says what went wrong in the user's language, with amounts, days and statuses written out. */
export function errorText(error: unknown, formats?: Formats): string {
  if (error instanceof Refusal) {
    // The annotations fail to compile when a code has no message.
    const code: RefusalCode & keyof typeof en.refusals = error.code;
    const values = Object.fromEntries(
      Object.entries(error.details).map(([name, value]) => [name, inWords(name, value, formats)]),
    );
    return translateKey(
      code === 'invalid' ? [`problems.${values.problem}`, 'refusals.invalid'] : `refusals.${code}`,
      values,
    );
  }
  if (error instanceof OnlineError) return failureText(error.failure);
  if (error instanceof SheetError)
    return translateKey([`sheets.${error.code}_${error.detail}`, `sheets.${error.code}`], {
      detail: error.detail,
    });
  if (error instanceof HostError || error instanceof JournalError) {
    const code: HostErrorCode & keyof typeof en.faults = error.code;
    return translateKey(`faults.${code}`, {
      detail: error instanceof HostError ? error.detail : error.sequence,
    });
  }
  return i18n.t('faults.unexpected', { detail: error instanceof Error ? error.message : String(error) });
}
