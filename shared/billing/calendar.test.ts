import { SEEDED } from '@test/support/money';
import { momentIn, sold } from '@test/support/orders';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../refusal';
import { addHours } from '../time/days';
import { periodStart, unusedPart } from './calendar';
import { INTERVALS, planSchema } from './plan';
import { isRenewalDue, renewOnce } from './renew';
import { SUBSCRIPTION_STATUSES } from './status';
import { activate, moveSubscription, newSubscription } from './subscription';

const ZONES = [
  'Asia/Ho_Chi_Minh',
  'Europe/London',
  'America/New_York',
  'Australia/Lord_Howe',
  'America/Santiago',
];
const wallClock = (at, timeZone) => new Date(at).toLocaleString('sv', { timeZone });

function subscribed(plan, at, timeZone) {
  const moment = { ...momentIn({ timeZone }), at };
  const file = sold({ lines: [{ unitPrice: '100', quantity: '1' }] }, moment);
  const item = { ...file.items[0], plan: { ...planSchema.parse(plan), price: '100' } };
  return { moment, subscription: activate(newSubscription(file, item, [], moment), moment) };
}

test('monthly from 31 January keeps to the end of the month and to its time', () => {
  const anchor = { at: '2027-01-31T07:35:27.000Z', timeZone: 'Asia/Ho_Chi_Minh', trial: null };
  expect(
    [1, 2, 3].map((index) =>
      wallClock(periodStart(anchor, { interval: 'month', count: 1 }, index), anchor.timeZone),
    ),
  ).toEqual(['2027-02-28 14:35:27', '2027-03-31 14:35:27', '2027-04-30 14:35:27']);
});

test('every period is billed once, whenever the app is open and however its clock jumps', () => {
  const cycle = fc.record({ interval: fc.constantFrom(...INTERVALS), count: fc.integer({ min: 1, max: 3 }) });
  const start = fc.integer({ min: Date.UTC(2026, 0) / 1000, max: Date.UTC(2029, 0) / 1000 });
  const gaps = fc.array(fc.integer({ min: -100, max: 300 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(
      cycle,
      fc.option(cycle),
      start,
      fc.constantFrom(...ZONES),
      gaps,
      (every, trial, seconds, timeZone, steps) => {
        const startedAt = new Date(seconds * 1000).toISOString();
        const { moment, ...state } = subscribed({ ...every, trial }, startedAt, timeZone);
        const paidTo = state.subscription.billedTo;
        const hundredth =
          ({ day: 1, week: 7, month: 30, year: 365 }[every.interval] * every.count * 24) / 100;
        const periods = [];
        let [now, latest] = [startedAt, startedAt];
        for (const step of steps) {
          now = addHours(now, Math.round(step * hundredth));
          latest = now > latest ? now : latest;
          while (isRenewalDue(state.subscription, now)) {
            const { subscription, due } = renewOnce(state.subscription, [], { ...moment, at: now });
            state.subscription = subscription;
            periods.push(due.renewal.period);
          }
        }

        // The periods follow on with no gap or overlap, from the first payment to the latest time seen.
        expect(periods.map(({ from }) => from)).toEqual(
          [paidTo, ...periods.map(({ to }) => to)].slice(0, -1),
        );
        expect(periods.every(({ from, to }) => from < to && from <= latest)).toBe(true);
        expect((periods.at(-1)?.to ?? paidTo) > latest).toBe(true);
        // Only a time that the clocks skip is moved, by at most the hour that they skip.
        const time = (at) => wallClock(at, timeZone).slice(11);
        expect(
          periods
            .filter(({ from }) => time(from) !== time(startedAt))
            .every(({ from }) => offsetChangedBefore(from, timeZone)),
        ).toBe(true);
      },
    ),
    SEEDED,
  );
});

function offsetChangedBefore(at, timeZone) {
  const local = (instant) => Date.parse(`${wallClock(instant, timeZone)}Z`) - Date.parse(instant);
  return local(at) > local(addHours(at, -2));
}

test('only the moves in the table are made, and nothing leaves cancelled or expired', () => {
  const { subscription, moment } = subscribed({ interval: 'month' }, '2027-01-01T00:00:00.000Z', 'UTC');
  const allowed = (status) =>
    SUBSCRIPTION_STATUSES.filter((to) => {
      try {
        return moveSubscription({ ...subscription, status }, to, moment.at).status === to;
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
    });
  expect(['cart', 'active', 'cancelled', 'expired'].map(allowed)).toEqual([
    ['trialing', 'active', 'cancelled'],
    ['awaiting_renewal', 'paused', 'cancelled', 'expired'],
    [],
    [],
  ]);
});

test('the unused part of a period never grows, and runs from all to nothing', () => {
  const period = { from: '2027-01-01T00:00:00.000Z', to: '2027-02-01T00:00:00.000Z' };
  fc.assert(
    fc.property(fc.nat(1e12), fc.integer({ min: -50, max: 800 }), fc.nat(100), (amount, hours, more) => {
      const at = (offset) => unusedPart(amount, period, addHours(period.from, offset));
      expect([at(0), at(744)]).toEqual([amount, 0]);
      expect(amount >= at(hours) && at(hours) >= at(hours + more) && at(hours + more) >= 0).toBe(true);
    }),
    SEEDED,
  );
});
