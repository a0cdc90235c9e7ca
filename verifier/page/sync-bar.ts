import type { Context } from '#ui/card';
import { badge, button } from '#ui/components';
import { formatTime } from '#ui/dates';
import { h, present } from '#ui/dom';
import type { Device } from './device.js';
import type { Texts } from './texts/languages.js';

/** Says when the device last synchronised. It changes in place, so that its button keeps the focus. */
export function syncBar({ t, signal }: Context<Texts>, device: Device): HTMLElement {
  const state = h('div.sync', null);
  function update(): void {
    const { isFresh, isSyncing, failure, progress } = device;
    const status = device.verifier.status();
    const syncedAt = status?.syncedAt.toISOString();
    const percent = progress?.toLocaleString(t.locale, { style: 'percent' }) ?? '';
    const lines = present([
      !isFresh && (status ? t.sync.stale : t.sync.never),
      syncedAt && t.sync.last(formatTime(t, syncedAt)),
      isSyncing ? `${t.sync.running} ${percent}` : failure && whyFailed(t, failure),
      status?.hasAllFilters === false && !status.countries.length && t.sync.chooseCountries,
    ]);
    // Green is kept for verdicts.
    const mark = isFresh || isSyncing ? badge('plain', isFresh ? 'check' : 'clock') : badge('doubt', 'warning');
    state.replaceChildren(mark, h('div', null, ...lines.map((line) => h('p', null, line))));
    if (isFresh) state.dataset.synchronised = syncedAt;
    else delete state.dataset.synchronised;
  }
  update();
  device.addEventListener('change', update, { signal });
  return h(
    'div.footer',
    null,
    state,
    button('quiet', () => void device.sync(), t.sync.now),
  );
}

function whyFailed({ sync }: Texts, failure: Device['failure']): string {
  if (failure === 'UNREACHABLE') return sync.unreachable;
  return failure === 'STORAGE' ? sync.noStorage : `${sync.refused} (${failure})`;
}
