/** Where a verifier keeps what it has downloaded. A `Map` will do. `set` must store a value whole or not at all. */
export interface VerifierStorage {
  get(key: string): Promise<Uint8Array | undefined> | Uint8Array | undefined;
  set(key: string, value: Uint8Array): unknown;
  delete(key: string): unknown;
  keys(): Promise<Iterable<string>> | Iterable<string>;
}

const DATABASE = 'dcc-validation';
const STORE = 'trust-data';

/** IndexedDB where there is one, and otherwise memory. */
export async function defaultStorage(): Promise<VerifierStorage> {
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    return await new Promise((resolve, reject) => {
      opening.onsuccess = () => resolve(inDatabase(opening.result));
      opening.onerror = () => reject(opening.error);
    });
  } catch {
    // Node has none, and a browser's settings may forbid it.
    return new Map();
  }
}

function inDatabase(database: IDBDatabase): VerifierStorage {
  const run = <Result>(mode: IDBTransactionMode, ask: (store: IDBObjectStore) => IDBRequest): Promise<Result> =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, mode);
      const request = ask(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  return {
    get: (key) => run<Uint8Array | undefined>('readonly', (store) => store.get(key)),
    set: (key, value) => run('readwrite', (store) => store.put(value, key)),
    delete: (key) => run('readwrite', (store) => store.delete(key)),
    keys: () => run<string[]>('readonly', (store) => store.getAllKeys()),
  };
}

/** The keys that begin with `prefix`, so that verifiers for several services can share a storage. */
export const within = (storage: VerifierStorage, prefix: string): VerifierStorage => ({
  get: (key) => storage.get(prefix + key),
  set: (key, value) => storage.set(prefix + key, value),
  delete: (key) => storage.delete(prefix + key),
  keys: async () =>
    [...(await storage.keys())].flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : [])),
});
