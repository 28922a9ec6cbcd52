import type { Directory } from '../addresses/directory';
import {
  isFree,
  masked,
  type Message,
  phraseAt,
  phrases,
  type Reading,
  runsOn,
  take,
  textOf,
} from './message';
import { type Place, takePlace } from './place';
import { takeStreet } from './street';

const CORRECTS = phrases('đổi, sửa, nhầm, lộn, địa chỉ mới, đc mới, chuyển về, chuyển qua');
const OPENS_CORRECTION = phrases('à, thôi, ah');
const CORRECTION_WORDS = phrases('đổi, sửa, nhầm, lộn, mới, lại, thôi, sang, thành, qua, ah');
const MOST_TRIES = 3;

export interface Addresses {
  place: Place;
  /** An address that the buyer gave first and then took back. */
  replaced: { street: Reading; from: number } | null;
}

function isLocal({ ward, choices }: Place): boolean {
  return ward.value !== '' || choices.length > 0;
}

/** Reads the buyer's address. A second address that follows words of correction replaces the first. */
export function takeAddress(message: Message, directory: Directory): Addresses {
  const cues = message.tokens
    .map((_, at) => at)
    .filter(
      (at) =>
        at > 2 &&
        (phraseAt(message, at, CORRECTS) ||
          (!runsOn(message, at) && phraseAt(message, at, OPENS_CORRECTION))),
    );
  for (const cue of cues.slice(-MOST_TRIES).toReversed()) {
    const [before, after] = [
      masked(message, { from: cue, to: Infinity }),
      masked(message, { from: 0, to: cue }),
    ];
    const place = takePlace(after, directory);
    const earlier = isLocal(place) ? takePlace(before, directory) : null;
    if (!earlier || !isLocal(earlier)) continue;
    const street = takeStreet(before, earlier.spans);
    for (const at of message.tokens.keys()) message.taken[at] = !isFree(at < cue ? before : after, at);
    for (let at = cue; at < (place.spans[0]?.from ?? cue); at++)
      if (phraseAt(message, at, CORRECTION_WORDS) && at < cue + 6) take(message, { from: at, to: at + 1 });
    return { place: { ...place, ward: { ...place.ward, unsure: true } }, replaced: { street, from: cue } };
  }
  return { place: takePlace(message, directory), replaced: null };
}

export function correctionText(message: Message, { place, replaced }: Addresses): string[] {
  return replaced
    ? [textOf(message, { from: replaced.from, to: Math.max(...place.spans.map(({ to }) => to)) })]
    : [];
}
