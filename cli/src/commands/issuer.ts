import { type Command, InvalidArgumentError } from 'commander';
import { toPdf, toPng } from '#backup/index';
import { toPassportForm } from '#certificates/names/passport-form';
import { type CertificateRequest, issueCertificate } from '#issuer/certificates';
import { batchOf, createIssuer, openIssuer, revoke } from '#issuer/folder';
import { InputError } from '#shared/errors';
import { ACCEPT_VALUES, type AcceptValue, parseAccept } from '#shared/protocol/accept';
import { isDate } from '#shared/protocol/time';
import { printable } from '#shared/text';
import { FILE_HELP, mapCertificates } from '../read-certificates.js';
import { byExtension, FORCE_HELP, fillFolders, type OutputFlags, writeOutput } from '../write-output.js';

type IssueFlags = Omit<CertificateRequest, 'dateOfBirth'> & OutputFlags & { dob: string };

const DIR_HELP = "the test issuer's folder";
const MAX_NAME_LENGTH = 80;

const WRITERS: Record<string, (text: string) => string | Uint8Array | Promise<Uint8Array>> = {
  '.txt': (text) => `${text}\n`,
  '.png': toPng,
  '.pdf': (text) => toPdf([text]),
};

export function register(program: Command): void {
  const issuer = program.command('issuer').description('make and revoke test certificates');
  issuer
    .command('init')
    .description('make a test issuer, with its keys and the sources that trust it')
    .argument('<dir>', 'a new or empty folder')
    .action(init);
  issuer
    .command('issue')
    .description('make a test certificate; by default it counts today and for the next week')
    .argument('<dir>', DIR_HELP)
    .requiredOption('--family-name <name>', "the holder's family name", readName)
    .option('--given-name <name>', "the holder's given names", readName)
    .requiredOption('--dob <YYYY-MM-DD>', "the holder's date of birth", readBirthDate)
    .requiredOption('--type <type>', `what it proves: ${ACCEPT_VALUES.join(', ')}`, readType)
    .option('--date <YYYY-MM-DD>', "the day of the dose, of the test, or of a recovery's positive test", readDate)
    .option('--dose <n/total>', 'with --type v: the dose and the length of its series (default: 2/2)', readDose)
    .requiredOption('--out <file>', 'a .txt, .png or .pdf file')
    .option('--force', FORCE_HELP)
    .action(issue);
  issuer
    .command('revoke')
    .description("revoke this issuer's certificates")
    .argument('<dir>', DIR_HELP)
    .argument('<file...>', FILE_HELP)
    .action(revokeFiles);
}

async function init(dir: string): Promise<void> {
  if (!dir) throw new InputError("dir: the folder's name is empty");
  await fillFolders([dir], () => createIssuer(dir));
  const at = printable(dir);
  console.log(`Made a test issuer. Issue a certificate, and verify it:

  dcc-validation issuer issue ${at} --family-name Müller --given-name Anna --dob 1979-04-14 --type v --out anna.png
  dcc-validation verify anna.png --trust ${at}/trust --icvp-trust ${at}/icvp-trust --revocations ${at}/revocations`);
}

async function issue(dir: string, flags: IssueFlags): Promise<void> {
  const write = byExtension(flags.out, WRITERS);
  if (flags.dose && flags.type !== 'v') throw new InputError('--dose applies only to --type v');
  const text = issueCertificate(await openIssuer(dir), { ...flags, dateOfBirth: flags.dob });
  await writeOutput(flags, await write(text));
}

async function revokeFiles(dir: string, files: string[]): Promise<void> {
  const issuer = await openIssuer(dir);
  const texts = await mapCertificates(files, undefined, (text) => {
    if (!batchOf(issuer, text)) throw new InputError('its certificate is not from this issuer. Nothing was revoked');
    return text;
  });
  for (const text of texts) await revoke(issuer, text);
  const { size } = new Set(texts);
  console.log(`Revoked ${size} ${size > 1 ? 'certificates' : 'certificate'}. A service notices at its next refresh.`);
}

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

function readName(text: string): string {
  const name = text.trim();
  const passportForm = toPassportForm(name) ?? '';
  if (!/^[A-Z<]+$/.test(passportForm) || /\p{Cc}/u.test(name)) refuse('a name in Latin, Greek or Cyrillic letters');
  if (Math.max(name.length, passportForm.length) > MAX_NAME_LENGTH) refuse(`at most ${MAX_NAME_LENGTH} letters`);
  return name;
}

/** These are the years that a DCC allows. */
const isDay = (text: string): boolean => /^(19|20)/.test(text) && isDate(text);

const readDate = (text: string): string => (isDay(text) ? text : refuse('a date from 1900 to 2099, as YYYY-MM-DD'));

const readBirthDate = (text: string): string =>
  [text, `${text}-01`, `${text}-01-01`].some(isDay)
    ? text
    : refuse('a date from 1900 to 2099, as YYYY-MM-DD, YYYY-MM or YYYY');

const readType = (text: string): AcceptValue =>
  parseAccept([text])?.[0] ?? refuse(`one of ${ACCEPT_VALUES.join(', ')}`);

function readDose(text: string): CertificateRequest['dose'] {
  const [, number, seriesLength] = /^([1-9])\/([1-9])$/.exec(text) ?? refuse('two numbers from 1 to 9, such as 1/2');
  return [Number(number), Number(seriesLength)];
}
