import { expect, test, vi } from 'vitest';
import { menuTemplate } from './menu';
import { placeWindow } from './placement';

const LAPTOP = { x: 0, y: 0, width: 1366, height: 728 };
const MONITOR = { x: 1366, y: 0, width: 1920, height: 1040 };

test('the window opens where it was, and never off the screens that are left', () => {
  const saved = { x: 1500, y: 100, width: 1200, height: 800, isMaximized: false };
  expect(placeWindow(saved, [LAPTOP, MONITOR])).toEqual(saved);
  expect(placeWindow(saved, [LAPTOP])).toEqual({ width: 1366, height: 768, isMaximized: true });
  expect(placeWindow({ ...saved, x: 400, y: -50 }, [LAPTOP])).toMatchObject({ x: 166, y: 0, height: 728 });
  expect(placeWindow({ width: 'wide' }, [MONITOR])).toEqual({ width: 1366, height: 768, isMaximized: false });
});

test.each([true, false])(
  'the menu is in the till’s language, with About and the report (Mac: %s)',
  (isMac) => {
    const actions = { about: vi.fn(), report: vi.fn() };
    const items = menuTemplate('vi', isMac, actions).flatMap(({ submenu }) => submenu);
    const named = (label) => items.find((item) => item.label?.startsWith(label));
    expect([named('Giới thiệu').click, named('Lưu báo cáo').click]).toEqual([actions.about, actions.report]);
    expect(named('Dán').role).toBe('paste');
    expect(items.filter(({ type, label }) => type !== 'separator' && !label)).toEqual([]);
  },
);
