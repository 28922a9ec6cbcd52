import type { Directory } from '@shared/addresses/directory';
import { placeId } from '@shared/addresses/names';
import { parsePaste } from '@shared/chat/parse';
import { listsMisses, report } from './report';

export interface LabelledAddress {
  text: string;
  province: string;
  /** The wards of today that count as right. */
  wards: string[];
}

/** A ward is right when the province is, and the pick is one of the labels or exactly those are offered. */
export function measureWards(title: string, rows: readonly LabelledAddress[], directory: Directory) {
  const results = rows.map(({ text, province, wards }) => {
    const { address, wardChoices, unsure } = parsePaste(text, { directory, products: [], country: 'VN' })
      .drafts[0];
    const wanted = wards.map((ward) => placeId(ward));
    const offered = wardChoices.map(({ name }) => placeId(name));
    const isRight =
      address.province === province &&
      (address.ward
        ? wanted.includes(placeId(address.ward))
        : offered.toSorted().join() === wanted.toSorted().join());
    const isMarked = unsure.includes('ward');
    const line = `${isRight ? '~' : isMarked ? '?' : '!'} ${text} => ${address.ward}, ${address.province} (${offered.length}), not ${wards.join('|')}`;
    return { isRight, isMarked, line };
  });
  const right = results.filter(({ isRight }) => isRight);
  const silent = results.filter(({ isRight, isMarked }) => !isRight && !isMarked).length;
  const marked = right.filter(({ isMarked }) => isMarked).length;
  const misses = listsMisses ? results.filter(({ isRight, isMarked }) => !isRight || isMarked) : [];
  report(
    [
      `${title}: ${right.length} of ${rows.length} right, ${silent} wrong and unmarked, ${marked} right but marked`,
      ...misses.slice(0, 40).map(({ line }) => line),
      '',
    ].join('\n'),
  );
  return { right: right.length / rows.length, silent: silent / rows.length, marked: marked / right.length };
}
