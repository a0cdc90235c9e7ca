// Takes what a barcode scanner types, and what is pasted, wherever the focus is but in a field.
import { isCertificate } from '#scanner/text/prefix';

interface Listener {
  /** A scanner takes a second or more for a certificate, and the last verdict must not stand meanwhile. */
  onTyping(): void;
  onText(text: string): void;
  onFiles(files: Blob[]): void;
}

/** Some scanners send no Enter at the end. */
const SILENCE_MS = 1000;
/** Any other code counts as scanned from this length on. Nobody types that much outside a field. */
const MIN_OTHER_CODE = 12;

const hosts = new Set<HTMLElement>();

export function listenForCodes(host: HTMLElement, signal: AbortSignal, listener: Listener): void {
  let typed = '';
  let isScanning = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function isForUs(event: Event): boolean {
    const path = event.composedPath();
    const isInside = path.includes(host);
    // Of several verifiers on one page, each is set up for another traveller.
    if (!isInside && (hosts.size > 1 || !host.getClientRects().length)) return false;
    return !event.defaultPrevented && !takesText(path[0], isInside);
  }

  function finish(): void {
    clearTimeout(timer);
    // With Caps Lock on, a scanner's capitals arrive in lower case.
    if (isScanning && !signal.aborted) listener.onText(typed.startsWith('hc1:') ? typed.toUpperCase() : typed);
    typed = '';
    isScanning = false;
  }

  function onKey(event: KeyboardEvent): void {
    const { key, ctrlKey, altKey, metaKey } = event;
    // Windows reports AltGr, which some layouts need for a symbol, as Ctrl with Alt.
    if (metaKey || (ctrlKey && !altKey) || !isForUs(event)) return;
    const isEnd = key === 'Enter' || key === 'Tab';
    if (!isEnd && key.length !== 1) return;
    // A space or Enter would otherwise press the button that has the focus.
    if (isScanning) event.preventDefault();
    if (isEnd) finish();
    else add(key);
  }

  function add(key: string): void {
    typed = (typed + key).trimStart();
    clearTimeout(timer);
    timer = setTimeout(finish, SILENCE_MS);
    if (isScanning || !(isCertificate(typed) || typed.length >= MIN_OTHER_CODE)) return;
    isScanning = true;
    listener.onTyping();
  }

  function onPaste(event: ClipboardEvent): void {
    if (!event.clipboardData || !isForUs(event)) return;
    const { files } = event.clipboardData;
    const text = event.clipboardData.getData('text');
    if (files.length) listener.onFiles([...files]);
    else if (text) listener.onText(text);
  }

  hosts.add(host);
  signal.addEventListener('abort', () => hosts.delete(host));
  document.addEventListener('keydown', onKey, { signal });
  document.addEventListener('paste', onPaste, { signal });
}

/** Our own choice of language keeps the focus after use, and must not swallow the next scan. */
function takesText(target: EventTarget | undefined, isInside: boolean): boolean {
  if (!(target instanceof HTMLElement) || (isInside && target.matches('.header select'))) return false;
  const field = 'textarea, select, input:not([type=file], [type=checkbox], [type=radio], [type=button], [type=submit])';
  return target.isContentEditable || target.matches(field);
}
