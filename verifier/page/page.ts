// The page at `{service}/verifier`.
import { trusted } from '#scanner/browser/run-job';
import { Desk } from './desk.js';
import { readPreferences, savePreferences } from './preferences.js';
import { fromFragment, type Presets, toFragment } from './presets.js';

const UPDATE_EVERY_MS = 3_600_000;

const host = document.createElement('div');
document.querySelector('main')?.append(host);
let isOutdated = false;

function onPresets(presets: Presets): void {
  const fragment = toFragment(presets);
  history.replaceState(null, '', fragment ? `#${fragment}` : location.pathname);
  // Yesterday's time would pass a test that has since run out.
  savePreferences({ fragment: toFragment({ ...presets, at: undefined, departure: undefined }) });
}

/** A new release takes over between two travellers. */
function onIdle(): void {
  if (isOutdated) location.reload();
}

const mount = (): Desk =>
  new Desk(host, { presets: fromFragment(location.hash || readPreferences().fragment), page: { onPresets, onIdle } });

async function install(workers: ServiceWorkerContainer): Promise<void> {
  let controller = workers.controller;
  workers.addEventListener('controllerchange', () => {
    isOutdated = controller !== null;
    controller = workers.controller;
  });
  const script = trusted(new URL('service-worker.js', import.meta.url).href);
  // Registering again mends an installation that was cut off. If it fails, the page still works while it is open.
  const register = () =>
    workers
      .register(script, { scope: location.pathname })
      .then((registration) => registration.update())
      .catch(() => undefined);
  setInterval(register, UPDATE_EVERY_MS);
  await register();
}

let desk = mount();
addEventListener('hashchange', () => {
  desk.close();
  desk = mount();
});
// A browser that is short of space would otherwise drop the trust data.
void navigator.storage?.persist();
if (navigator.serviceWorker) void install(navigator.serviceWorker);
