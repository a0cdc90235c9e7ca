import { onAllCores } from '#scanner/node/run-job';
import { isCertificate } from '#scanner/text/prefix';
import { InputError } from '#shared/errors';
import { Mode } from '#shared/protocol/conditions';
import { printable } from '#shared/text';
import type { Source } from '#trust-data/sources/config';
import { isUrl } from '#trust-data/sources/source';
import {
  createVerifier,
  type FileJudgement,
  type FileOptions,
  type Verifier,
  type VerifierSources,
} from '#verifier/index';
import { toRequest, warningsFor } from '#verifier/request';
import { ProgressBar } from '../progress-bar.js';
import { describeFailure, readInput } from '../read-input.js';
import { inOrder } from './in-order.js';
import { toSummary, toTable } from './table.js';

interface Output {
  json?: boolean;
  details?: boolean;
}

export type Flags = VerifierSources & FileOptions & Output & { icvpTrust?: string[] };

type Verdicts = { file: string } & ({ judgements: FileJudgement[] } | { failure: string });

const bar = new ProgressBar();

/** Worst first. */
const EXIT_CODES = { unusable: 2, NOK: 1, CHK: 3, OK: 0 };
type Outcome = keyof typeof EXIT_CODES;
const OUTCOMES = Object.keys(EXIT_CODES) as Outcome[];

const worstOf = (outcomes: Outcome[]): Outcome => OUTCOMES.find((outcome) => outcomes.includes(outcome)) ?? 'unusable';
const toFlag = (option: string): string => `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

const toIcvpSource = (source: string): Source =>
  isUrl(source) ? { url: source, signs: 'icvp' } : { path: source, signs: 'icvp' };

/** Judges the files, prints the verdicts in the order given, and returns the exit status. */
export async function run(files: string[], flags: Flags): Promise<number> {
  const {
    trust: listed = [],
    icvpTrust = [],
    rules,
    valueSets,
    revocations,
    json,
    details,
    password,
    days,
    ...options
  } = flags;
  const trust = [...listed, ...icvpTrust.map(toIcvpSource)];
  // Mistakes in the call are told before any list is loaded.
  const { mode, conditions } = toRequest(options, toFlag);
  if (mode !== Mode.structure && !trust.length) {
    throw new InputError('--trust is needed to check signatures; --mode structure does without');
  }
  // Taken for a file's name, it would be repeated in the error.
  if (files.some(isCertificate)) throw new InputError('give a certificate in a file, or on standard input with -');
  if (files.indexOf('-') !== files.lastIndexOf('-')) throw new InputError('standard input (-) can be read only once');
  if (rules && mode !== Mode.full) tell('warning: --rules apply only in full mode, with --to');
  for (const { field, detail } of warningsFor(options)) tell(`warning: ${toFlag(field)}: ${detail}`);

  process.stderr.on('error', () => {});
  const verifier = await createVerifier({ trust, rules, valueSets, revocations });
  try {
    for (const refusal of verifier.refused) tell(`warning: ${refusal}`);
    // One moment for all files, however long they take.
    const fixed = { ...options, password, days, at: conditions.validationClock };
    const outcomes: Outcome[] = [];
    const judge = (file: string) => judgeFile(file, verifier, fixed);
    await onAllCores(files.length, (width) =>
      inOrder(files, width, judge, (verdicts) => {
        outcomes.push(report(verdicts, { json, details }));
        if (outcomes.length < files.length) bar.show('Verifying', outcomes.length, files.length);
      }),
    );
    if (!json) print(toSummary(outcomes, mode, conditions));
    return EXIT_CODES[worstOf(outcomes)];
  } finally {
    bar.clear();
    await verifier.close();
  }
}

async function judgeFile(file: string, verifier: Verifier, options: FileOptions): Promise<Verdicts> {
  try {
    return { file, judgements: await verifier.verifyFile(await readInput(file), options) };
  } catch (error) {
    return { file, failure: describeFailure(error) };
  }
}

function report(verdicts: Verdicts, output: Output): Outcome {
  const { file } = verdicts;
  const name = file === '-' ? 'standard input' : file;
  if ('failure' in verdicts) {
    tell(`error: ${name}: ${verdicts.failure}`);
    if (output.json) printJson({ file, result: null, results: [], error: verdicts.failure });
    return 'unusable';
  }

  const { judgements } = verdicts;
  const unread = judgements.at(-1)?.results.find(({ identifier }) => identifier === 'UNREADABLE');
  if (unread) tell(`warning: ${name}: ${unread.details}`);

  const outcome = worstOf(judgements.map(({ result }) => result));
  if (output.json) {
    const certificates = judgements.map(({ payload, certificate, ...verdict }) =>
      output.details ? { ...verdict, payload, certificate } : verdict,
    );
    const worst = certificates.find(({ result }) => result === outcome);
    printJson({ file, ...worst, ...(certificates.length > 1 && { certificates }) });
  } else {
    for (const [index, judgement] of judgements.entries()) {
      const title = judgements.length > 1 ? `${name}, certificate ${index + 1} of ${judgements.length}` : name;
      print(toTable(title, judgement, output));
    }
  }
  return outcome;
}

function writeLine(stream: NodeJS.WriteStream, text: string): void {
  if (stream.isTTY) bar.hide();
  stream.write(`${text}\n`);
}

const print = (text: string) => writeLine(process.stdout, text);
const printJson = (line: object) => print(printable(JSON.stringify(line)));
const tell = (message: string) => writeLine(process.stderr, printable(message));
