import type { RowProblem } from '@shared/importing/problem';
import { Refusal } from '@shared/refusal';
import { errorText } from '../language/errors';
import type { Formats } from '../language/formats';
import { translateKey } from '../language/i18n';

export function problemText({ code, field, value = '', refusal }: RowProblem, formats?: Formats): string {
  if (refusal) return errorText(new Refusal(refusal.code, refusal.details), formats);
  return translateKey(`importing.problems.${code}`, {
    column: field && translateKey(`columns.${field}`),
    value: value.slice(0, 80),
  });
}

export function inRowOrder(...lists: RowProblem[][]): RowProblem[] {
  return lists.flat().toSorted((a, b) => a.row - b.row);
}
