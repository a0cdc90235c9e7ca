// How letters are written in a passport's machine-readable zone: ICAO Doc 9303 part 3, section 6.

/** Capital letters, or groups of up to three, and their forms, the usual one first. `^` and `$` are a word's edges. */
export type Table = ReadonlyMap<string, readonly string[]>;

function table(...texts: string[]): Table {
  const rows = texts.join(' ').trim().split(/\s+/);
  return new Map(
    rows.map((row) => {
      const [letters = '', forms = ''] = row.split('=');
      return [letters, forms.split('/')];
    }),
  );
}

/**
 * Any letter that is not listed just loses its accents, which is all that ICAO's other rows say. Ø as O and Đ as DJ
 * are common practice; the last line has letters of Azerbaijani, Sami, Greenlandic and African names that ICAO leaves out.
 */
const LATIN = `
  Ä=AE/A Å=AA/A Ö=OE/O Ü=UE/U/UXX Ñ=N/NXX Ø=OE/O Æ=AE Œ=OE ẞ=SS Þ=TH Ð=D Đ=D/DJ Ħ=H Ł=L Ŋ=N Ŧ=T
  Ə=A/E Ǝ=E Ǥ=G ĸ=Q/K Ʒ=Z Ɛ=E Ɔ=O Ɓ=B Ɗ=D Ɖ=D Ƙ=K Ɲ=N Ƴ=Y`;

/** ICAO omits Ь, Ѓ and Ћ, and the Central Asian letters of the last line. */
const CYRILLIC = `
  А=A Б=B В=V Г=G Д=D Е=E Ё=E Ж=ZH З=Z И=I Й=I К=K Л=L М=M Н=N О=O П=P Р=R С=S Т=T У=U Ф=F Х=KH Ц=TS Ч=CH Ш=SH
  Щ=SHCH Ъ=IE Ы=Y Ь= Э=E Ю=IU Я=IA Ђ=D Ѓ=G Є=IE Ѕ=DZ І=I Ї=I Ј=J Љ=LJ Њ=NJ Ћ=C Ќ=K Ў=U Џ=DZ Ѫ=U Ѵ=Y Ґ=G Ғ=G Һ=C/H
  Ә=A Җ=ZH Қ=K/Q Ң=N Ө=O Ү=U Ұ=U Ҳ=H/KH Ҷ=J`;

/** As in Greek and Cypriot passports (ELOT 743). The last form of a pair is what going letter by letter gives. */
const GREEK_LETTERS = `
  Α=A Β=V Γ=G Δ=D Ε=E Ζ=Z Η=I Θ=TH Ι=I Κ=K Λ=L Μ=M Ν=N Ξ=X Ο=O Π=P Ρ=R Σ=S Τ=T Υ=Y Φ=F Χ=CH Ψ=PS Ω=O
  ΟΥ=OU/OY ΓΓ=NG/GG ΓΞ=NX/GX ΓΧ=NCH/GCH ^ΜΠ=B/MP ΜΠ$=B/MP`;

/** After Α, Ε or Η, an Υ is V, but F before a voiceless consonant and at the end of a word. */
const VOICELESS = { Θ: 'TH', Κ: 'K', Ξ: 'X', Π: 'P', Σ: 'S', Τ: 'T', Φ: 'F', Χ: 'CH', Ψ: 'PS', $: '' };
const GREEK_DIPHTHONGS = Object.entries({ Α: 'A', Ε: 'E', Η: 'I' }).flatMap(([vowel, latin]) => [
  `${vowel}Υ=${latin}V/${latin}Y`,
  ...Object.entries(VOICELESS).map(([next, form]) => `${vowel}Υ${next}=${latin}F${form}/${latin}Y${form}`),
]);

const GENERAL = ['^= $=', LATIN, CYRILLIC, GREEK_LETTERS, ...GREEK_DIPHTHONGS];
const GENERAL_TABLE = table(...GENERAL);

const SHARED_CYRILLIC = 'АБВГДЕЖЗКЛМНОПРСТУФХЦЧШ';

const language = (ownLetters: string, exceptions: string) => ({
  alphabet: SHARED_CYRILLIC + ownLetters,
  table: table(...GENERAL, exceptions),
});

/** ICAO's exceptions by language, with the forms of its earlier edition and of that country's passports. */
const CYRILLIC_LANGUAGES = Object.values({
  russian: { alphabet: `${SHARED_CYRILLIC}ЁИЙЩЪЫЬЭЮЯ`, table: GENERAL_TABLE },
  ukrainian: language('ҐЄИІЇЙЩЬЮЯ', 'Г=H/G ЗГ=ZGH/ZH/ZG И=Y ^Є=YE/IE ^Ї=YI/I ^Й=Y/I ^Ю=YU/IU ^Я=YA/IA'),
  belarusian: language('ЁІЙЎЫЬЭЮЯ', 'Г=H Ё=IO'),
  bulgarian: language('ИЙЩЪЬЮЯЍ', 'Щ=SHT Й=Y/I Х=H/KH Ъ=A/IE Ь=Y/ Ю=YU/IU Я=YA/IA ИЯ$=IA/IYA/IIA'),
  serbian: language('ЂИЈЉЊЋЏ', 'Г=G/H Ђ=D/DJ Ж=Z Х=H Ц=C Ч=C Ш=S'),
  macedonian: language('ЃҒЅИЈЉЊЌЏЀЍ', 'Ѓ=GJ Ғ=GJ Ќ=KJ Џ=DJ/DZH Х=H Ц=C'),
});

/** A name does not say which language it is in, so each whose alphabet has all its letters counts. The likeliest is first. */
export function tablesFor(capitals: string): Table[] {
  const cyrillic = capitals.match(/\p{Script=Cyrillic}/gu);
  if (!cyrillic) return [GENERAL_TABLE];
  const possible = CYRILLIC_LANGUAGES.filter(({ alphabet }) => cyrillic.every((letter) => alphabet.includes(letter)));
  return [...new Set([...possible.map((each) => each.table), GENERAL_TABLE])];
}
