import en from '@resources/translations/en/host.json';
import vi from '@resources/translations/vi/host.json';

/** The host speaks before any language is chosen, so it says things in both. */
export function inBothLanguages(key: keyof typeof en, detail = ''): string {
  return [vi[key], en[key]].map((message) => message.replace('{{detail}}', () => detail)).join('\n');
}
