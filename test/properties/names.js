// Names are generated together with their spellings, so the right verdict is known without asking the tables.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareHolder } from '#certificates/names/holder';
import { toPassportForm } from '#certificates/names/passport-form';
import { holderOf } from '../support/judging.js';

/** A native syllable, then the ways in which passports write it. No two share a spelling, and none makes a title. */
const SCRIPTS = [
  'bä:BAE:BA kö:KOE:KO lü:LUE:LU:LUXX tå:TAA:TA sø:SOE:SO ñi:NI:NXXI þe:THE ře:RE ło:LO ği:GI væ:VAE pé:PE',
  'ба:BA жи:ZHI ко:KO лю:LIU ща:SHCHA ця:TSIA хе:KHE ны:NY чу:CHU вэ:VE',
  'θα:THA λή:LI κο:KO ξε:XE ψι:PSI χω:CHO φου:FOU βα:VA δυ:DY',
].map((script) => script.split(' ').map((syllable) => syllable.split(':')));

/** Each word as a list of syllables, each with the spelling that its issuer chose and the one that its airline did. */
const nameIn = (script) => {
  const syllable = fc
    .constantFrom(...script)
    .chain(([native, ...forms]) =>
      fc.record({ native: fc.constant(native), issuer: fc.constantFrom(...forms), airline: fc.constantFrom(...forms) }),
    );
  // Beyond four letters with several forms, the forms are no longer mixed.
  return fc.array(fc.tuple(syllable, syllable), { minLength: 1, maxLength: 2 });
};
const person = fc
  .constantFrom(...SCRIPTS)
  .chain((script) => fc.record({ family: nameIn(script), given: nameIn(script) }));

const write = (words, as, separator = ' ') =>
  words.map((word) => word.map((each) => each[as]).join('')).join(separator);

function verdict([family, given], holder) {
  const [fn, gn] = [write(holder.family, 'native', '-'), write(holder.given, 'native')];
  const nam = { fn, gn, fnt: write(holder.family, 'issuer', '<'), gnt: write(holder.given, 'issuer', '<') };
  const { fnt, gnt } = compareHolder({ fnt: toPassportForm(family), gnt: toPassportForm(given) }, holderOf({ nam }));
  return ['NOK', 'CHK', 'OK'].find((each) => each === fnt || each === gnt);
}

const style = fc.record({
  as: fc.constantFrom('native', 'issuer', 'airline'),
  separator: fc.constantFrom(' ', '-', '<', '  ', ''),
  title: fc.constantFrom('', ' Mr', 'MRS', 'MSTR', ' Prof. Dr.', 'PROFMS'),
  form: fc.constantFrom('NFC', 'NFD'),
  letterCase: fc.constantFrom('toUpperCase', 'toLowerCase'),
});
const book = ({ family, given }, { as, separator, title, form, letterCase }) =>
  [write(family, as, separator), write(given, as, separator) + title].map((name) => name[letterCase]().normalize(form));

const anyText = fc.string({ unit: 'binary', maxLength: 40 });
const otherWord = [{ native: 'quz', issuer: 'QUZ', airline: 'QUZ' }];

export const nameProperties = {
  'a traveller is recognised in any spelling': fc.property(person, style, (holder, how) => {
    assert.equal(verdict(book(holder, how), holder), 'OK');
  }),

  'the leading given names are enough': fc.property(person, style, (booked, how) => {
    assert.equal(verdict(book(booked, how), { ...booked, given: [...booked.given, otherWord] }), 'OK');
  }),

  'a missing family name is checked by hand': fc.property(person, style, (booked, how) => {
    assert.equal(verdict(book(booked, how), { ...booked, family: [...booked.family, otherWord] }), 'CHK');
  }),

  'swapped names are never turned away': fc.property(person, style, (holder, how) => {
    assert.notEqual(verdict(book(holder, how).reverse(), holder), 'NOK');
  }),

  'a twin who is one letter apart is never OK': fc.property(person, style, fc.nat(), (holder, how, place) => {
    const [family, given] = book(holder, { ...how, as: 'airline', separator: '', title: '' });
    const at = place % given.length;
    assert.equal(verdict([family, `${given.slice(0, at)}Q${given.slice(at + 1)}${how.title}`], holder), 'NOK');
  }),

  'an initial never completes a name': fc.property(person, fc.boolean(), (holder, isInBooking) => {
    const [family, whole] = [write(holder.family, 'issuer'), write(holder.given, 'issuer', '')];
    const parted = `${whole.slice(0, -1)} ${whole.at(-1)}`;
    const [booked, certified] = isInBooking ? [parted, whole] : [whole, parted];
    assert.notEqual(
      verdict([family, booked], { ...holder, given: [[{ native: certified, issuer: certified }]] }),
      'OK',
    );
  }),

  'a letter that the issuer lost is checked by hand': fc.property(person, fc.nat(), (holder, place) => {
    const [family, given] = [write(holder.family, 'issuer'), write(holder.given, 'issuer', '')];
    const around = [given.slice(0, place % given.length), given.slice((place % given.length) + 1)];
    const garbled = { native: around.join('?'), issuer: around.join('<') };
    assert.equal(verdict([family, given], { ...holder, given: [[garbled]] }), 'CHK');
  }),

  'any text has a passport form that stays as it is, or none': fc.property(anyText, (name) => {
    const form = toPassportForm(name);
    if (form === undefined) return;
    assert.match(form, /^[A-Z<?]*$/);
    assert.equal(toPassportForm(form), form);
  }),

  'a booking that names nobody is never OK': fc.property(
    fc.record({ fn: anyText, fnt: anyText, gn: anyText, gnt: anyText }),
    anyText,
    (nam, dob) => {
      const verdicts = compareHolder({ fnt: '', gnt: '', dob: '' }, holderOf({ nam, dob }));
      assert.ok(!Object.values(verdicts).includes('OK'));
    },
  ),
};
