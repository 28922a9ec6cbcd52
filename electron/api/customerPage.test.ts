import { linkId } from '@shared/customers/link';
import { expect, test, vi } from 'vitest';
import { HostEvents } from '../host/events';
import { CustomerPage } from './CustomerPage';

const [LAN, HOA, WRONG] = ['a', 'b', 'c'].map((digit) => digit.repeat(32));

test('one link’s flood, or a flood of guesses, leaves other customers alone and never reaches the window', async () => {
  vi.stubEnv('TILLBOOK_PAGE_PORT', '0');
  vi.useFakeTimers({ toFake: ['Date'] });
  const events = new HostEvents();
  const page = new CustomerPage(events);
  const asked = [];
  const closeWindow = events.listen(({ call }) => {
    asked.push(call.token);
    page.window.answer(call.id, { status: 200, type: 'text/html', body: 'Hello' });
  });
  expect(await page.serve([])).toEqual({ port: null, isMoved: false });
  const { port } = await page.serve([LAN, HOA].map(linkId));
  const statusOf = async (token, init?) => (await fetch(`http://127.0.0.1:${port}/c/${token}`, init)).status;

  for (const [token, usual] of [
    [LAN, 200],
    [WRONG, 404],
  ]) {
    const statuses = [];
    while (statuses.length < 61) statuses.push(await statusOf(token));
    expect(statuses).toEqual([...Array(60).fill(usual), 429]);
  }
  expect([await statusOf(HOA), await statusOf(HOA, { method: 'POST', body: 'x'.repeat(3000) })]).toEqual([
    200, 413,
  ]);
  expect(asked).toEqual([...Array(60).fill(LAN), HOA]);
  vi.advanceTimersByTime(60_000);
  expect(await statusOf(LAN)).toBe(200);
  closeWindow();
  expect(await statusOf(LAN)).toBe(503);
  vi.useRealTimers();
}, 30_000);
