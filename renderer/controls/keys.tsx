import { type ReactElement, createContext, useContext, useEffectEvent, useLayoutEffect } from 'react';
import { create } from 'zustand';

/** The open dialogs, lowest first. Keys go only to the top dialog, or to the screen if none is open. */
export const useLayers = create<{ layers: string[] }>(() => ({ layers: [] }));

export const LayerContext = createContext<string | undefined>(undefined);

/** The Enter or Escape that ends an IME composition belongs to the IME, not to the form. */
export function ignoreImeKeys(): void {
  const shield = (event: KeyboardEvent): void => {
    if (!event.isComposing) return;
    event.stopImmediatePropagation();
    if (event.key === 'Enter') event.preventDefault();
  };
  window.addEventListener('keydown', shield, true);
}

function chordOf({ ctrlKey, metaKey, altKey, code, key }: KeyboardEvent): string {
  // With Alt held, `key` depends on the layout, so letters and digits go by position.
  const name = /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? key;
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${name}`;
}

/** Binds chords such as `F9` or `Alt+P` while this component's layer is on top. */
export function useShortcuts(shortcuts: Record<string, (() => void) | undefined>): void {
  const layer = useContext(LayerContext);
  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    const action = shortcuts[chordOf(event)];
    if (!action || event.defaultPrevented || useLayers.getState().layers.at(-1) !== layer) return;
    event.preventDefault();
    if (!event.repeat) action();
  });
  // Before the paint, so that a key works as soon as its button shows.
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);
}

export function Shortcut({ keys }: { keys: string }): ReactElement {
  return (
    <kbd className="shortcut" aria-hidden>
      {keys}
    </kbd>
  );
}
