// Keeps the page's own files, so that it opens offline. Trust data is stored by the page, and certificates by nobody.

/** scripts/bundle.js fills these in. The version is a hash of all the files, so each release installs anew. */
declare const FILES: string[];
declare const VERSION: string;

/** TypeScript's library for workers cannot be combined with that for pages. */
interface ServiceWorkerScope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  oninstall(event: { waitUntil(work: Promise<unknown>): void }): void;
  onactivate(event: { waitUntil(work: Promise<unknown>): void }): void;
  onfetch(event: { request: Request; respondWith(response: Promise<Response>): void }): void;
}

const worker = self as unknown as ServiceWorkerScope;
const page = worker.registration.scope;
const urls = [page, ...FILES.map((name) => `${page}/${name}`)];
const cacheName = `${page} ${VERSION}`;

async function install(): Promise<void> {
  await (await caches.open(cacheName)).addAll(urls);
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(`${page} `) && name !== cacheName);
  await Promise.all([worker.clients.claim(), ...outdated.map((name) => caches.delete(name))]);
}

worker.oninstall = (event) => event.waitUntil(install());
worker.onactivate = (event) => event.waitUntil(activate());
worker.onfetch = (event) => {
  const url = event.request.url.replace(/[?#].*/, '');
  if (!urls.includes(url)) return;
  event.respondWith(caches.match(url, { cacheName, ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
};
