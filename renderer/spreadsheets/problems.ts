import type { Notice } from '@shared/importing/notices';
import type { RowProblem } from '@shared/importing/problem';
import { Refusal } from '@shared/refusal';
import { errorText } from '../language/errors';
import type { Formats } from '../language/formats';
import { translateKey } from '../language/i18n';

const NAMES_SHOWN = 12;

export function problemText({ code, field, value = '', refusal }: RowProblem, formats?: Formats): string {
  if (refusal) return errorText(new Refusal(refusal.code, refusal.details), formats);
  return translateKey(`importing.problems.${code}`, {
    column: field && translateKey(`columns.${field}`),
    value: value.slice(0, 80),
  });
}

/** Merges lists of problems in row order. A problem that both the preview and the import found is listed once. */
export function inRowOrder(...lists: RowProblem[][]): RowProblem[] {
  const once = new Map(lists.flat().map((problem) => [JSON.stringify(problem), problem]));
  return [...once.values()].sort((a, b) => a.row - b.row);
}

/** A notice about rows lists the first few. Every heading and sheet is named. */
export function noticeText({ code, names }: Notice): string {
  const isLong = code !== 'columnsLeftOut' && code !== 'sheetsLeftOut' && names.length > NAMES_SHOWN;
  const [first = '', ...others] = (isLong ? [...names.slice(0, NAMES_SHOWN), '…'] : names).map((name) =>
    name.slice(0, 120),
  );
  return translateKey(`importing.notices.${code}`, {
    names: [first, ...others].join(', '),
    first,
    others: others.join(', '),
    total: names.length,
  });
}
