import en from '@resources/translations/en/menu.json';
import vi from '@resources/translations/vi/menu.json';
import type { Language } from '@shared/shop/shop';
import type { MenuItemConstructorOptions as Item } from 'electron';

type Role = keyof typeof en & Item['role'];

/** No menu label has an Alt accelerator, because the screens use the Alt shortcuts. */
export function menuTemplate(
  language: Language,
  isMac: boolean,
  actions: { about(this: void): void; report(this: void): void },
): Item[] {
  const words = { en, vi }[language];
  const roles = (...names: Role[]): Item[] => names.map((role) => ({ role, label: words[role] }));
  const line: Item = { type: 'separator' };
  const about: Item = { label: words.aboutTillbook, click: actions.about };
  return [
    isMac
      ? { label: 'Tillbook', submenu: [about, line, ...roles('hide', 'quit')] }
      : { label: words.file, submenu: roles('quit') },
    // macOS routes copy and paste through the menu.
    {
      label: words.edit,
      submenu: [...roles('undo', 'redo'), line, ...roles('cut', 'copy', 'paste', 'selectAll')],
    },
    {
      label: words.view,
      submenu: [...roles('zoomIn', 'zoomOut', 'resetZoom'), line, ...roles('togglefullscreen', 'minimize')],
    },
    {
      label: words.help,
      submenu: [{ label: words.report, click: actions.report }, ...(isMac ? [] : [about])],
    },
  ];
}
