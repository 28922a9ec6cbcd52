import en from '@resources/translations/en/host.json';
import vi from '@resources/translations/vi/host.json';

/** The host prints these messages before a language is chosen, so it gives both Vietnamese and English. */
export function inBothLanguages(key: keyof typeof en, detail = ''): string {
  return [vi[key], en[key]].map((message) => message.replace('{{detail}}', () => detail)).join('\n');
}
