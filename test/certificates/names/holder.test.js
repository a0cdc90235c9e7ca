// Invented travellers, model-labelled by the principles of docs/verdicts.md.
import t from 'tap';
import { compareBirthDates } from '#certificates/names/birth-date';
import { compareHolder } from '#certificates/names/holder';
import { toPassportForm } from '#certificates/names/passport-form';
import { holderOf } from '../../support/judging.js';

/** A row is the booking's `family/given`, then the certificate's native and standardised names in the same form. */
function each(t, expected, rows) {
  for (const row of rows) {
    const [[family, given], [fn, gn], [fnt, gnt]] = row.split(' | ').map((names) => names.split('/'));
    const booked = { fnt: toPassportForm(family), gnt: toPassportForm(given) };
    const verdicts = Object.values(compareHolder(booked, holderOf({ nam: { fn, gn, fnt, gnt } })));
    t.equal(
      ['NOK', 'CHK', 'OK'].find((verdict) => verdicts.includes(verdict)),
      expected,
      row,
    );
  }
}

t.test('the same person', async (t) => {
  each(t, 'OK', [
    'MULLER/JUERGEN | Müller/Jürgen | MUELLER/JURGEN',
    'MUXXLLER/ANNA | Müller/Anna | MUELLER/ANNA',
    'KOHLER MUELLER/ANNA | Köhler-Müller/Anna | KOEHLER<MUELLER/ANNA',
    'PAAKKONEN VAATAINEN MAKELA/ANNA | Pääkkönen-Väätäinen-Mäkelä/Anna | X/ANNA',
    'SORENSEN/ASA | Sørensen/Åsa | SOERENSEN/AASA',
    'Hämäläinen/Päivi | Hämäläinen/Päivi | HAMALAINEN/PAIVI',
    'Muñoz/Iñigo | Muñoz/Iñigo | MUNXXOZ/INXXIGO',
    'DJURIC/ANA | Đurić/Ana | DURIC/ANA',
    'OSULLIVAN/MARYKATE | Ó Súilleabháin/Máire | O<SULLIVAN/MARY<KATE',
    'MC DONALD/JEAN LUC | McDonald/Jean-Luc | MCDONALD/JEAN<LUC',
    'Dupont/Jean | Dupont/Jean, Pierre, Marie | DUPONT/JEAN<PIERRE<MARIE',
    'SILVA/ANAMARIAMS | Silva/Ana Maria Rita | SILVA/ANA<MARIA<RITA',
    'WEBER/HANSPROFDR | Weber/Hans | WEBER/HANS',
    'WEBER/TIMMSTR CHD | Weber/Tim | WEBER/TIM',
    'MARTIN/CLAIREMME | Martin/Claire | MARTIN/CLAIRE',
    'Novák/Aleksandr | MUDr. Novák/Aleksandr | MUDR<NOVAK/ALEKSANDR',
    'Miss/Anna | Miss/Anna | MISS/ANNA',
    'Щербакова/Юлия | Щербакова/Юлия | SHCHERBAKOVA/YULIYA',
    'HRISTOV/YORDAN | Христов/Йордан | KHRISTOV/IORDAN',
    'HRYTSENKO/OLHA | Гриценко/Ольга | GRITSENKO/OLGA',
    'GRYTSENKO/IURII | Гриценко/Юрій | HRYTSENKO/YURII',
    'Živković/Miloš | Живковић/Милош | X/X',
    'Γεωργίου/Ελευθερία | Georgiou/Eleftheria | GEORGIOU/ELEFTHERIA',
    'Lin/Meihua | 林/美華 | LIN/MEI<HUA',
    'LNU/SUKARTIMRS | Sukarti/ | SUKARTI/',
    'SUKARTIMRS/FNU | /Sukarti | /SUKARTI',
    'Sukarti/ | Sukarti/😀 | SUKARTI/',
    'Sukarti/Mrs | Sukarti/- | SUKARTI/FNU',
  ]);
});

t.test('perhaps the same person', async (t) => {
  each(t, 'CHK', [
    'López/Ana | García López/Ana | GARCIA<LOPEZ/ANA',
    'Jansen-de Vries/Els | Jansen/Els | JANSEN/ELS',
    'Berg/Piet | van der Berg/Piet | VAN<DER<BERG/PIET',
    'Silva/Ana Rita | Silva/Ana Maria Rita | SILVA/ANA<MARIA<RITA',
    'Smith/John F | Smith/John Francis | SMITH/JOHN<FRANCIS',
    'Weber/Daniel | Weber/Daniela | WEBER/DANIELA',
    'PAPADOPOU/ALEXANMRS | Παπαδοπούλου/Αλεξάνδρα | PAPADOPOULOU/ALEXANDRA',
    'WEBER/ANNAMARIAMRS | Weber/Anna | WEBER/ANNA',
    'GARCIALOPEZ/ANAMRS | García/Ana | GARCIA/ANA',
    'ANNAMRS/WEBER | Weber/Anna | WEBER/ANNA',
    'Göthe/Anna | Gothe/Anna | GOTHE/ANNA',
    'Weber/Michal | Weber/Michael | WEBER/MICHAEL',
    'Weber/ | Weber/Anna | WEBER/ANNA',
    'Weber/Mrs | Weber/Anna | WEBER/ANNA',
    'Weber/Anna | Weber/ | WEBER/',
    'Sukarti/Sukarti | Sukarti/ | SUKARTI/',
    'Dott Smith/Anna | Smith/Anna | SMITH/ANNA',
    'Lin/ | Lin/?? | LIN/',
    'Lin/ | 林/美華 | LIN/',
    'LNU/FNU | LNU/FNU | LNU/FNU',
    '/ | / | </<',
  ]);
});

t.test('somebody else', async (t) => {
  each(t, 'NOK', [
    'Weber/Daniela | Weber/Daniel | WEBER/DANIEL',
    'WEBER/DANIELLEMRS | Weber/Daniel | WEBER/DANIEL',
    'WEBER/DANIELADRMS | Weber/Daniel | WEBER/DANIEL',
    'Weber/Annabelle | Weber/Anna | WEBER/ANNA',
    'Weber/Anna Sofia | Weber/Anna Maria | WEBER/ANNA<MARIA',
    'Weber/Maria Anna | Weber/Anna Maria | WEBER/ANNA<MARIA',
    'Weber/Anna | Weber/Hanna | WEBER/HANNA',
    'Weber/Aron | Weber/Aaron | WEBER/AARON',
    'Kim/Min Jun | Kim/Min Seo | KIM/MIN<SEO',
    'Haddad/Amr | Haddad/Ali | HADDAD/ALI',
    'Haddad/Badr | Haddad/Basil | HADDAD/BASIL',
    'WILLIAMS/ANNA | Willia/Anna | WILLIA/ANNA',
    'García Pérez/Ana | García López/Ana | GARCIA<LOPEZ/ANA',
    'van Dijk/Piet | van Berg/Piet | VAN<BERG/PIET',
    'Ivanova/Sasha | Иванов/Саша | IVANOV/SASHA',
    'Anna/Berg | Weber/Anna | WEBER/ANNA',
    'Sukarno/FNU | /Sukarti | /SUKARTI',
  ]);
});

t.test("names as another provider's decorator may send them", async (t) => {
  const holder = holderOf({ nam: { fn: 'Müller', fnt: 'MUELLER', gn: '美華' } });
  t.strictSame(compareHolder({ fnt: 'Dr. müller', gnt: '美恵' }, holder), { fnt: 'OK', gnt: 'CHK' });
  const placeholders = { fnt: 'LNU', gnt: 'FNU' };
  t.strictSame(compareHolder(placeholders, holderOf({ nam: placeholders })), { fnt: 'CHK', gnt: 'CHK' });
});

t.test('birth dates', async (t) => {
  for (const [expected, pairs] of Object.entries({
    OK: [
      '1964-08-12|1964-08-12',
      '1964-08|1964-08-XX',
      '1964-08-12T00:00:00+02:00|1964-08-12',
      '12.08.1964|12.08.1964',
    ],
    CHK: [
      '1964-08-12|1964',
      '1964-08-12|1964-XX-XX',
      '1964-08-12|1964-00-00',
      '1964-08-12|',
      '|',
      'XXXX|XXXX',
      'none|none',
    ],
    NOK: ['1964-08-12|1964-12-08', '1964-08-12|1964-09', '1964-08-12|1964-XX-13', '1964|1965', '1964-08-12|1964-08-1'],
  })) {
    for (const [a, b] of pairs.map((pair) => pair.split('|'))) {
      t.strictSame([compareBirthDates(a, b), compareBirthDates(b, a)], [expected, expected], `${a} and ${b}`);
    }
  }
});
