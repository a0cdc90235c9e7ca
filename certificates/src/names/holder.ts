// Is the certificate's holder the traveller who was booked?

import type { Verdict } from '#shared/protocol/results';
import type { Holder } from '../credential.js';
import { compareBirthDates } from './birth-date.js';
import { compareSpellings } from './compare-spellings.js';
import { toPassportForm } from './passport-form.js';
import { spellingsOf, type Words } from './spellings.js';
import { withoutTitles, withTitlesCutOff } from './titles.js';

type Field = 'fnt' | 'gnt' | 'dob';
type NameVerdicts = Record<'fnt' | 'gnt', Verdict>;

/** The ways to read one of the booking's names, first as written. An empty one says that the traveller may have no such name. */
type Booked = Words[];

/** One of the certificate's names, standardised and in its own spelling. */
type Certified = (string | undefined)[];

/** No airline cuts a name shorter and then adds a title: Badr is not a doctor whose name begins with `BA`. */
const MIN_STUB_LETTERS = 4;

/** A field that is undefined is not compared; `""` is unknown, and never OK unless the holder has a single name. */
export function compareHolder(
  booked: Partial<Record<Field, string | undefined>>,
  { familyName, givenName, birthDate: dob }: Holder,
): Partial<Record<Field, Verdict>> {
  const nam = {
    fn: familyName.native,
    fnt: familyName.standardised,
    gn: givenName.native,
    gnt: givenName.standardised,
  };
  const names = compareNames(booked.fnt ?? '', booked.gnt ?? '', nam);
  const verdicts: Partial<Record<Field, Verdict>> = {};
  if (booked.fnt !== undefined) verdicts.fnt = names.fnt;
  if (booked.gnt !== undefined) verdicts.gnt = names.gnt;
  if (booked.dob !== undefined) verdicts.dob = compareBirthDates(booked.dob, dob);
  return verdicts;
}

function compareNames(
  fnt: string,
  gnt: string,
  nam: Record<'fn' | 'fnt' | 'gn' | 'gnt', string | undefined>,
): NameVerdicts {
  if (isSameName(fnt, nam.fnt) && isSameName(gnt, nam.gnt)) return { fnt: 'OK', gnt: 'OK' };
  const family = readBooked(fnt);
  const given = asGivenName(readBooked(gnt));
  const certifiedFamily = [nam.fnt, nam.fn];
  const certifiedGiven = [nam.gnt, nam.gn];

  if (mayBeAbsent(family) !== mayBeAbsent(given) && isAbsent(certifiedFamily) !== isAbsent(certifiedGiven)) {
    const single = isAbsent(certifiedFamily) ? certifiedGiven : certifiedFamily;
    return mayBeAbsent(given)
      ? { fnt: compare(asGivenName(family), single) ?? 'CHK', gnt: 'OK' }
      : { fnt: 'OK', gnt: compare(given, single) ?? 'CHK' };
  }

  const hasGluedTitle = given.length > 1;
  const straight = {
    fnt: compare(family, certifiedFamily, { hasGluedTitle }) ?? 'CHK',
    gnt: compare(given, certifiedGiven, { hasGluedTitle, leadingSuffice: true }) ?? 'CHK',
  };
  if (straight.fnt !== 'NOK' && straight.gnt !== 'NOK') return straight;
  const crossed = [compare(asGivenName(family), certifiedGiven), compare(given, certifiedFamily)];
  const areSwapped = crossed.some(Boolean) && !crossed.includes('NOK');
  return areSwapped ? { fnt: 'CHK', gnt: 'CHK' } : straight;
}

/** The usual case, which needs no spellings. A word of four letters is no placeholder. */
const isSameName = (booked: string, standardised: string | undefined): boolean =>
  booked === standardised && /^[A-Z]{4}[A-Z<]*$/.test(booked);

const readBooked = (name: string): Booked => spellingsOf(name).slice(0, 1).map(withoutTitles);

const asGivenName = (booked: Booked): Booked => booked.flatMap((words) => withTitlesCutOff(words));

const mayBeAbsent = (booked: Booked): boolean => booked.some((words) => words.length === 0);

/** A name has letters, or the marks that are left where letters were lost. */
const isAbsent = (certified: Certified): boolean =>
  certified.every((name = '') => !/[?\ufffd]/.test(name) && (!/\p{L}/u.test(name) || toPassportForm(name) === ''));

/** The best verdict over all spellings, or undefined if a side has nothing to compare. */
function compare(
  booked: Booked,
  certified: Certified,
  { leadingSuffice = false, hasGluedTitle = false } = {},
): Verdict | undefined {
  const readings = booked.filter((words) => words.length > 0);
  let best: Verdict | undefined;
  for (const name of certified) {
    for (const spelling of spellingsOf(name ?? '').filter((words) => withoutTitles(words).length > 0)) {
      const verdicts = readings.map((reading, at) =>
        compareSpellings(reading, spelling, {
          leadingSuffice,
          mayBeCutShort: at === 0 || reading.join('').length >= MIN_STUB_LETTERS,
          // Only the last reading is free of titles, whose letters are no further name.
          mayBeRunTogether: hasGluedTitle && at === readings.length - 1,
        }),
      );
      if (verdicts.includes('OK')) return 'OK';
      best = verdicts.includes('CHK') ? 'CHK' : (best ?? verdicts[0]);
    }
  }
  return best === 'NOK' && mayBeAbsent(booked) ? undefined : best;
}
