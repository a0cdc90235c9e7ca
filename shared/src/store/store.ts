// Times are milliseconds since 1970. A store that cannot answer throws a 503 Problem.

export interface Entry {
  value: string;
  personal?: string;
}

export interface Write {
  value: string;
  expiresAt: number;
  /** A part that expires by itself, so that it is erased on time even if no server is running. */
  personal?: { value: string; expiresAt: number };
  /** From when `claimDue` hands out this key. */
  dueAt?: number;
}

export interface Subscriber {
  /** The key's entry was changed or erased. A notice can be lost. */
  onWrite(key: string): void;
  /** Notices come from now on, but earlier ones may have been missed. */
  onGap(): void;
}

export interface Store {
  read(key: string): Promise<Entry | undefined>;

  /** In one atomic step: if the key's value is `expected`, replaces the whole entry. `undefined` is no entry. */
  swap(key: string, expected: string | undefined, next: Write | undefined): Promise<boolean>;

  /** Hands out some of the keys that are due. Each falls due again at `until`, in case the caller dies. */
  claimDue(until: number): Promise<string[]>;

  /** How many keys have a `dueAt`, past or future. */
  countDue(): Promise<number>;

  /** Counts one event in a window that begins with the key's first event. */
  increment(key: string, windowMs: number): Promise<{ count: number; remainingMs: number }>;

  /** From now on, subscribers at every instance hear of each entry that this instance changes or erases. */
  announceWrites(): void;

  /** The subscription lasts until the store is closed. */
  subscribe(subscriber: Subscriber): void;

  /** Throws unless the store would take a write now. */
  requireWritable(): Promise<void>;

  close(): Promise<void>;
}
