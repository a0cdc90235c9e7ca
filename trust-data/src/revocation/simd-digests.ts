// SHA-256 (FIPS 180-4) for Bloom filters' probes, four at a time. Publishing takes 40 digests an entry, and a call into
// node:crypto costs several times what the hashing does. No library hashes many short messages in one call, so this
// file assembles a WebAssembly function that holds one message in each lane of its vectors.
import { type Digests, oneDigest } from '#judging/filters/probes';

/** Node's types leave it out. */
declare const WebAssembly: {
  validate(module: Uint8Array): boolean;
  Module: new (module: Uint8Array) => object;
  Instance: new (module: object) => { exports: { run(): void; memory: { buffer: ArrayBuffer } } };
};

const LANES = 4;
/** Places in the module's memory, in words. */
const AT = { probes: 0, digests: 4, hash: 36, initial: 52, rounds: 60 };
const MESSAGE_BITS = 17 * 8;

/** Instructions that leave one vector on the stack. */
type Code = number[];

/** LEB128, for a number that is not negative. */
const encoded = (number: number): number[] =>
  number < 128 ? [number] : [(number & 127) | 128, ...encoded(number >> 7)];
const sized = (content: number[]): number[] => [...encoded(content.length), ...content];
const simd = (opcode: number): Code => [0xfd, ...encoded(opcode)];
/** For numbers below 64. */
const constant = (number: number): Code => [0x41, number];
const chain =
  (opcode: number) =>
  (first: Code, ...others: Code[]): Code => [...first, ...others.flatMap((other) => [...other, ...simd(opcode)])];

const [add, or, xor] = [chain(0xae), chain(0x50), chain(0x51)];
const select = (mask: Code, ifSet: Code, ifClear: Code): Code => [...ifSet, ...ifClear, ...mask, ...simd(0x52)];
const shiftLeft = (value: Code, bits: number): Code => [...value, ...constant(bits), ...simd(0xab)];
const shiftRight = (value: Code, bits: number): Code => [...value, ...constant(bits), ...simd(0xad)];
const rotate = (value: Code, bits: number): Code => or(shiftRight(value, bits), shiftLeft(value, 32 - bits));
const get = (local: number): Code => [0x20, local];
const set = (local: number, value: Code): Code => [...value, 0x21, local];
const load = (word: number): Code => [...constant(0), ...simd(0x00), 0, ...encoded(word * 4)];
const loadIntoEachLane = (word: number): Code => [...constant(0), ...simd(0x09), 0, ...encoded(word * 4)];
const store = (word: number, value: Code): Code => [...constant(0), ...value, ...simd(0x0b), 0, ...encoded(word * 4)];

const upperSigma = (x: Code, i: number, j: number, k: number): Code => xor(rotate(x, i), rotate(x, j), rotate(x, k));
const lowerSigma = (x: Code, i: number, j: number, k: number): Code =>
  xor(rotate(x, i), rotate(x, j), shiftRight(x, k));
const times = (count: number, code: (index: number) => Code): Code =>
  Array.from({ length: count }, (_, index) => code(index)).flat();

/** Locals 0 to 15 hold the last 16 words of the message schedule, and 16 to 23 the working variables. */
const LOCALS = 24;

function round(t: number): Code {
  const w = (back: number): Code => get((t - back) & 15);
  // The variables change their names with each round, so that their values need not move.
  const local = (name: string): number => 16 + (('abcdefgh'.indexOf(name) - t) & 7);
  const v = (name: string): Code => get(local(name));
  const word =
    t < 16
      ? t === 4
        ? load(AT.probes)
        : loadIntoEachLane(AT.hash + t)
      : add(w(16), lowerSigma(w(15), 7, 18, 3), w(7), lowerSigma(w(2), 17, 19, 10));
  const choice = select(v('e'), v('f'), v('g'));
  const majority = select(xor(v('a'), v('b')), v('c'), v('b'));
  return [
    ...set(t & 15, word),
    ...set(local('h'), add(v('h'), w(0), loadIntoEachLane(AT.rounds + t), choice, upperSigma(v('e'), 6, 11, 25))),
    ...set(local('d'), add(v('d'), v('h'))),
    ...set(local('h'), add(v('h'), majority, upperSigma(v('a'), 2, 13, 22))),
  ];
}

function assemble(): Uint8Array {
  const body = [
    ...times(8, (word) => set(16 + word, loadIntoEachLane(AT.initial + word))),
    ...times(64, round),
    ...times(8, (word) => store(AT.digests + word * LANES, add(get(16 + word), loadIntoEachLane(AT.initial + word)))),
  ];
  const name = (text: string): number[] => sized([...Buffer.from(text)]);
  const header = [...Buffer.from('\0asm'), 1, 0, 0, 0];
  const types = [1, ...sized([1, 0x60, 0, 0])];
  const functions = [3, ...sized([1, 0])];
  const memories = [5, ...sized([1, 0, 1])];
  const exported = [7, ...sized([2, ...name('run'), 0, 0, ...name('memory'), 2, 0])];
  const code = [10, ...sized([1, ...sized([1, LOCALS, 0x7b, ...body, 0x0b])])];
  return Uint8Array.from([header, types, functions, memories, exported, code].flat());
}

/** SHA-256's constants are the first 32 bits after the point, in the roots of the first primes. */
function rootFractions(count: number, root: (number: number) => number): number[] {
  const primes: number[] = [];
  for (let number = 2; primes.length < count; number++)
    if (primes.every((prime) => number % prime)) primes.push(number);
  return primes.map((prime) => Math.floor((root(prime) % 1) * 2 ** 32));
}

function instantiate(): Digests {
  const module = assemble();
  // Some virtual processors lack the instructions.
  if (!WebAssembly.validate(module)) return oneDigest;
  const { run, memory } = new WebAssembly.Instance(new WebAssembly.Module(module)).exports;
  const words = new Int32Array(memory.buffer);
  words[AT.hash + 15] = MESSAGE_BITS;
  words.set(rootFractions(8, Math.sqrt), AT.initial);
  words.set(rootFractions(64, Math.cbrt), AT.rounds);
  const bytes = new Uint8Array(memory.buffer, AT.hash * 4);
  const digests = words.subarray(AT.digests, AT.digests + 8 * LANES);
  return (hash, first) => {
    // SHA-256 reads big-endian words, and WebAssembly's are little-endian.
    for (let byte = 0; byte < hash.length; byte++) bytes[byte ^ 3] = hash[byte] as number;
    // The probe's number is the message's last byte, and the padding begins behind it.
    for (let lane = 0; lane < LANES; lane++) words[AT.probes + lane] = ((first + lane) << 24) | 0x800000;
    run();
    return digests;
  };
}

let instance: Digests | undefined;

export const simdDigests: Digests = (hash, first) => {
  instance ??= instantiate();
  return instance(hash, first);
};
