import { type Preferences, preferencesSchema } from '@shared/host/preferences';
import type { Language } from '@shared/shop/shop';
import { create } from 'zustand';

export const usePreferences = create<Preferences>(() => preferencesSchema.parse({}));

export function languageOf({ language }: Preferences): Language {
  return language ?? (navigator.languages.some((tag) => tag.startsWith('vi')) ? 'vi' : 'en');
}
