// The meters. They read /proc, so the benchmark needs Linux.
import { createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { finished } from 'node:stream/promises';
import { queryFor } from './lists.js';

const ROUNDS = 401;
const QUERIES_A_ROUND = 50;
const TICK_MS = 2;

/**
 * The time in µs of `lookup`, for certificates drawn from `count` entries. Every answer is checked.
 * It is the median of rounds so short that other programs interrupt few of them.
 */
export function timeLookups(lookup, first, count, expected) {
  const draw = () => queryFor(first + Math.floor(Math.random() * count));
  const rounds = Array.from({ length: ROUNDS }, () => {
    const queries = Array.from({ length: QUERIES_A_ROUND }, draw);
    const started = performance.now();
    for (const query of queries) if (lookup(query) !== expected) throw new Error(`a lookup did not answer ${expected}`);
    return ((performance.now() - started) * 1000) / QUERIES_A_ROUND;
  });
  return rounds.sort((a, b) => a - b)[ROUNDS >> 1];
}

/**
 * Gives a function that ends the watch with the longest gap between two ticks of a timer, in ms.
 * `held` leaves out the time in which the thread was ready to run and other programs had the cores.
 */
export function watchEventLoop() {
  const waitedMs = () => Number(readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[1]) / 1e6;
  const longest = { gap: 0, held: 0 };
  let last = { at: performance.now(), waited: waitedMs() };
  const timer = setInterval(() => {
    const before = waitedMs();
    const tick = { at: performance.now(), waited: waitedMs() };
    // It lost its core between the two readings, so they do not belong together.
    if (tick.waited !== before) tick.at = performance.now();
    longest.gap = Math.max(longest.gap, tick.at - last.at);
    longest.held = Math.max(longest.held, tick.at - last.at - (tick.waited - last.waited));
    last = tick;
  }, TICK_MS);
  return () => {
    clearInterval(timer);
    return longest;
  };
}

/** Private memory in MB and CPU time in seconds; nothing once the process has ended. */
export function usageOf(pid) {
  try {
    const kilobytes = Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
    return { memory: (kilobytes * 1024) / 1e6, cpu: (Number(user) + Number(system)) / 100 };
  } catch {
    return undefined;
  }
}

/** What a folder takes on disk, counting a file with several names once. */
export function bytesOnDisk(folder) {
  const blocks = new Map();
  for (const name of readdirSync(folder, { recursive: true })) {
    const stats = statSync(path.join(folder, name), { throwIfNoEntry: false });
    if (stats) blocks.set(stats.ino, stats.blocks);
  }
  return [...blocks.values()].reduce((sum, count) => sum + count * 512, 0);
}

/** Some hosts drop pages that were idle for a minute, and a large load takes longer than that. */
export async function fillPageCache(folder) {
  for (const name of readdirSync(folder, { recursive: true })) {
    const file = path.join(folder, name);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) await finished(createReadStream(file).resume());
  }
}
