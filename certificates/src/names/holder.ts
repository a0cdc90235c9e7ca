// Is the certificate's holder the traveller who was booked?

import type { Verdict } from '#shared/protocol/results';
import type { Holder, Name, PersonName } from '../credential.js';
import { compareBirthDates } from './birth-date.js';
import { compareSpellings, haveSameWords, type NameKind } from './compare-spellings.js';
import { partingsOf } from './full-name.js';
import { lacksAccentedLetters } from './lost-accents.js';
import { splitPnrName } from './passport-form.js';
import { type Booked, type Certified, isPlainName, readBooked, readCertified } from './readings.js';
import type { Words } from './spellings.js';
import { mayHaveLostItsEnd, withTitlesCutOff } from './titles.js';

type Field = 'fnt' | 'gnt' | 'dob';
type NameVerdicts = Record<'fnt' | 'gnt', Verdict>;
type FullName<T> = { family: T; given: T };

/** No airline cuts a name shorter and then adds a title: Badr is not a doctor whose name begins with `BA`. */
const MIN_STUB_LETTERS = 4;

/** Of each name, when family and given names are compared together. */
const MAX_JOINED_SPELLINGS = 8;

/** A field that is undefined is not compared; `""` is unknown, and never OK unless the holder has a single name. */
export function compareHolder(
  booked: Partial<Record<Field, string | undefined>>,
  holder: Holder,
): Partial<Record<Field, Verdict>> {
  const names = compareEveryName(booked, holder);
  const verdicts: Partial<Record<Field, Verdict>> = {};
  if (booked.fnt !== undefined) verdicts.fnt = names.fnt;
  if (booked.gnt !== undefined) verdicts.gnt = names.gnt;
  if (booked.dob !== undefined) verdicts.dob = compareBirthDates(booked.dob, holder.birthDate);
  return verdicts;
}

/** One refusal weighs more than two doubts. */
const WEIGHTS: Record<Verdict, number> = { OK: 0, CHK: 1, NOK: 3 };

/** The best verdicts that any one of the holder's names gets, in any way of parting it. */
function compareEveryName({ fnt, gnt }: Partial<Record<Field, string | undefined>>, holder: Holder): NameVerdicts {
  let found: NameVerdicts = { fnt: 'CHK', gnt: 'CHK' };
  if (fnt === undefined && gnt === undefined) return found;
  const booked = splitPnrName(fnt ?? '', gnt ?? '');
  let least = Number.POSITIVE_INFINITY;
  for (const name of [holder, ...(holder.otherNames ?? [])]) {
    for (const parting of name.fullName === undefined ? [name] : partingsOf(name.fullName, booked)) {
      const verdicts = compareNames(booked, parting);
      const weight = (fnt === undefined ? 0 : WEIGHTS[verdicts.fnt]) + (gnt === undefined ? 0 : WEIGHTS[verdicts.gnt]);
      if (weight === 0) return verdicts;
      if (weight < least) [found, least] = [verdicts, weight];
    }
  }
  return found;
}

function compareNames([fnt, gnt]: [string, string], { familyName, givenName }: PersonName): NameVerdicts {
  const [isSameFamily, isSameGiven] = [isSameName(fnt, familyName), isSameName(gnt, givenName)];
  if (isSameFamily && isSameGiven) return { fnt: 'OK', gnt: 'OK' };
  const booked = { family: readBooked(fnt), given: asGivenName(readBooked(gnt)) };
  const certified = { family: readCertified(familyName), given: readCertified(givenName) };
  const { family, given } = booked;

  if (mayBeAbsent(family) !== mayBeAbsent(given) && certified.family.isAbsent() !== certified.given.isAbsent()) {
    const single = certified.family.isAbsent() ? certified.given : certified.family;
    return mayBeAbsent(given)
      ? { fnt: compare(asGivenName(family), single, 'whole') ?? 'CHK', gnt: 'OK' }
      : { fnt: 'OK', gnt: compare(given, single, 'whole') ?? 'CHK' };
  }

  const hasGluedTitle = given.length > 1;
  const straight: NameVerdicts = {
    fnt: isSameFamily ? 'OK' : (compare(family, certified.family, 'family', hasGluedTitle) ?? 'CHK'),
    gnt: isSameGiven ? 'OK' : (compare(given, certified.given, 'given', hasGluedTitle) ?? 'CHK'),
  };
  if (straight.fnt !== 'NOK' && straight.gnt !== 'NOK') return straight;
  return areSwapped(booked, certified) || arePartedElsewhere(booked, certified) ? { fnt: 'CHK', gnt: 'CHK' } : straight;
}

/** The usual case, which needs no spellings. A word of four letters is no placeholder. */
const isSameName = (booked: string, { standardised, native = '' }: Name): boolean =>
  booked === standardised &&
  /^[A-Z]{4}[A-Z<]*$/.test(booked) &&
  isPlainName(native) &&
  !lacksAccentedLetters(booked, native);

const asGivenName = (booked: Booked): Booked => booked.flatMap((words) => withTitlesCutOff(words));

const mayBeAbsent = (booked: Booked): boolean => booked.some((words) => words.length === 0);

function areSwapped({ family, given }: FullName<Booked>, certified: FullName<Certified>): boolean {
  const crossed = [compare(asGivenName(family), certified.given, 'given'), compare(given, certified.family, 'family')];
  return crossed.some(Boolean) && !crossed.includes('NOK');
}

/** Whether the whole names agree, as when one side has it all in one field: `SITIRAHAYU` and `FNU`. */
function arePartedElsewhere({ family, given }: FullName<Booked>, certified: FullName<Certified>): boolean {
  const spellingsOf = ({ isAbsent, spellings }: Certified) =>
    isAbsent() ? [[]] : [...spellings()].slice(0, MAX_JOINED_SPELLINGS);
  const [families, givens] = [spellingsOf(certified.family), spellingsOf(certified.given)];
  const wholes = [...joined(families, givens), ...joined(givens, families)];
  const isInOneField = [family, given].some(mayBeAbsent) || certified.family.isAbsent() || certified.given.isAbsent();
  const readings = joined(mayBeAbsent(given) ? asGivenName(family) : family, given);
  if (isInOneField) return (best(readings, wholes, 'whole') ?? 'NOK') !== 'NOK';
  // Where both sides have both names, nothing may be missing: Peter Paul is not Peter Paul Smith.
  return readings.some((words) => wholes.some((whole) => haveSameWords(words, whole)));
}

const joined = (firsts: Words[], seconds: Words[]): Words[] =>
  firsts.flatMap((first) => seconds.map((second) => [...first, ...second]));

/** Undefined if a side has nothing to compare. */
function compare(booked: Booked, certified: Certified, kind: NameKind, hasGluedTitle = false): Verdict | undefined {
  const verdict = best(booked, certified.spellings(), kind, hasGluedTitle);
  if (verdict !== 'NOK') return verdict;
  if (mayBeAbsent(booked)) return undefined;
  return (best(booked, certified.ifGarbled(), kind) ?? 'NOK') === 'NOK' ? 'NOK' : 'CHK';
}

/** The best verdict over all readings and spellings, if there are any. */
function best(booked: Booked, spellings: Iterable<Words>, kind: NameKind, hasGluedTitle = false): Verdict | undefined {
  const readings = booked.filter((words) => words.length > 0);
  let found: Verdict | undefined;
  for (const spelling of spellings) {
    for (const [at, reading] of readings.entries()) {
      const verdict = compareSpellings(reading, spelling, {
        kind,
        mayBeCutShort: at === 0 || reading.join('').length >= MIN_STUB_LETTERS,
        // Only the last reading is free of titles, whose letters are no further name.
        mayBeRunTogether: hasGluedTitle && at === readings.length - 1,
      });
      if (verdict === 'OK' && !mayHaveLostItsEnd(readings[0] ?? [], reading)) return verdict;
      if (found !== 'CHK') found = verdict === 'NOK' ? 'NOK' : 'CHK';
    }
  }
  return found;
}
