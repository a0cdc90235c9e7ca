// What a device remembers between visits. None of it is about a traveller.

export interface Preferences {
  /** The page's last fragment, without its times. An installed app starts without one. */
  fragment: string;
  /** The issuing countries for which emergency mode is on. */
  emergency: string[];
}

const KEY = 'dcc-verifier';
const VERSION = 1;

let preferences: Preferences = { fragment: '', emergency: [] };

export function readPreferences(): Preferences {
  try {
    const { version, fragment, emergency } = JSON.parse(localStorage.getItem(KEY) ?? '');
    if (version === VERSION && typeof fragment === 'string' && Array.isArray(emergency))
      preferences = { fragment, emergency };
  } catch {
    // Nothing is stored yet, or the browser's settings forbid it.
  }
  return preferences;
}

export function savePreferences(changes: Partial<Preferences>): void {
  preferences = { ...readPreferences(), ...changes };
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...preferences }));
  } catch {
    // Then they last until the page is closed.
  }
}
