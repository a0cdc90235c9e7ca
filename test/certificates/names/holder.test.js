// Invented travellers, model-labelled by the principles of docs/verdicts.md.
import t from 'tap';
import { compareBirthDates } from '#certificates/names/birth-date';
import { compareHolder } from '#certificates/names/holder';
import { splitPnrName, toPassportForm } from '#certificates/names/passport-form';
import { holderOf } from '../../support/judging.js';

/** A row is the booking's `family/given`, then the certificate's native and standardised names in the same form. `\` is a slash within a field. */
function each(t, expected, rows) {
  for (const row of rows) {
    const [[family, given], [fn, gn], [fnt, gnt]] = row.split(' | ').map((names) => names.split('/'));
    const [bookedFamily, bookedGiven] = splitPnrName(family.replace('\\', '/'), given.replace('\\', '/'));
    const booked = { fnt: toPassportForm(bookedFamily), gnt: toPassportForm(bookedGiven) };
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

t.test('names that end like a title', async (t) => {
  each(t, 'OK', [
    'Ozols/Adams | Ozols/Adams | OZOLS/ADAMS',
    'OZOLS/ADAMSMR | Ozols/Adams | OZOLS/ADAMS',
    'OZOLS/ADA MS | Ozols/Ada | OZOLS/ADA',
    'OZOLS/ADAMRS | Ozols/Ada | OZOLS/ADA',
    'WEBER/LEOMSTR | Weber/Leo | WEBER/LEO',
    'WEBER/ANNAMS | Weber/Anna | WEBER/ANNA',
    'WEBER/TIMMR | Weber/Tim | WEBER/TIM',
    'HADDAD/ALIMR | Haddad/Ali | HADDAD/ALI',
  ]);
  each(t, 'CHK', [
    'Ozols/Adams | Ozols/Ada | OZOLS/ADA',
    'OZOLS/ADAMSMR | Ozols/Ada | OZOLS/ADA',
    'OZOLS/ADAMS | Ozols/Ada Marija | OZOLS/ADA<MARIJA',
    'ADAMS/FNU | Ada/ | ADA/',
    'Ozols/Maksims | Ozols/Maksi | OZOLS/MAKSI',
    'Petrosyan/Aleksandr | Petrosyan/Aleksan | PETROSYAN/ALEKSAN',
    'Haddad/Nimr | Haddad/Ni | HADDAD/NI',
  ]);
});

t.test('initials', async (t) => {
  each(t, 'OK', [
    'Becker/Daniel A. | Becker/Daniel A. | BECKER/DANIEL<A',
    'Becker/Daniel | Becker/Daniel A. | BECKER/DANIEL<A',
    'Walsh/R | Walsh/R | WALSH/R',
    'GARCIAYLOPEZ/ANA | García y López/Ana | GARCIA<Y<LOPEZ/ANA',
    'O Brien/D’Arcy | O’Brien/D’Arcy | OBRIEN/D<ARCY',
  ]);
  each(t, 'CHK', [
    'Becker/Daniel A. | Becker/Daniela | BECKER/DANIELA',
    'Becker/Daniel A. Mr | Becker/Daniela Maria | BECKER/DANIELA<MARIA',
    'Becker/Daniela | Becker/Daniel A. | BECKER/DANIEL<A',
    'Becker/Daniela | Becker/Daniel A. | BECKER/DANIELA',
    'BECKER/DANIELAMRS | Becker/Daniel A. | BECKER/DANIEL<A',
    'Becker/A. Lina | Becker/Alina | BECKER/ALINA',
    'Ivanov A./Sasha | Ivanova/Sasha | IVANOVA/SASHA',
    'Daniel A./FNU | Daniela/ | DANIELA/',
    'Smith/J. | Smith/J. Paul | SMITH/J<PAUL',
    'Smith/John Paul | Smith/John P. | SMITH/JOHN<P',
    'Smith/J. P. | Smith/John Michael Paul | SMITH/JOHN<MICHAEL<PAUL',
    'SMITH/JOHNPAULMR | Smith/John P. | SMITH/JOHN<P',
    'García López/Ana | García L./Ana | GARCIA<L/ANA',
    'WALSH/RMR | Walsh/R | WALSH/R',
    'OO/MINA | O/Mina | O/MINA',
  ]);
  each(t, 'NOK', [
    'Smith/John Paul | Smith/John K. | SMITH/JOHN<K',
    'Smith/John P. | Smith/John K. | SMITH/JOHN<K',
    'Olsen/Anna | O’Brien/Anna | O<BRIEN/ANNA',
    'Weber/Mario M. | Weber/Maria | WEBER/MARIA',
    'Becker/Danielle | Becker/Daniel L. | BECKER/DANIEL<L',
  ]);
});

t.test('garbled letters', async (t) => {
  each(t, 'OK', [
    'Müller/Anna | M?ller/Anna | MUELLER/ANNA',
    'Müller/Anna | MÃ¼ller/Anna | MUELLER/ANNA',
    'Koval/Olena | ?????/????? | KOVAL/OLENA',
    'Weber/Anna | Weber/Anna Zo? | WEBER/ANNA<ZO',
  ]);
  each(t, 'CHK', [
    'Becker/Daniël | Becker/Dani‰l | BECKER/DANI<L',
    'Becker/Daniël | Becker/Dani\ufffdl | BECKER/DANIL',
    'Müller/Anna | M??ller/Anna | M<<LLER/ANNA',
    'Müller/Jürgen | MÃ¼ller/JÃ¼rgen | MA<LLER/JARGEN',
    'Müller/Anna | M&uuml;ller/Anna | M<UUML<LLER/ANNA',
    'Şahin/Çağla | ?ahin/?a?la | AHIN/A<LA',
    'WEBER/RENEMARIEMRS | Weber/Ren? Marie | WEBER/REN<MARIE',
    'Maller/Anna | MÃ¼ller/Anna | MALLER/ANNA',
    'Becker/Daniel | Becker/Daniel? | BECKER/DANIEL',
    'Becker/Dani | Becker/Dani?l | BECKER/DANI<L',
    'Becker/Daniel? | Becker/Daniel | BECKER/DANIEL',
    'Becker/Daniel? | Becker/Daniela | BECKER/DANIELA',
    'Becker/?lena | Becker/Lena | BECKER/LENA',
    'Becker/DanielÃ« | Becker/Daniela | BECKER/DANIELA',
    'BECKER\\DANIEL?MRS/ | Becker/Daniel | BECKER/DANIEL',
    'Sukarti/??? | Sukarti/ | SUKARTI/',
    'M?ller/Anna | M?ller/Anna | M<LLER/ANNA',
    'M?ller/Anna | Müller/Anna | MUELLER/ANNA',
    'GroÃŸ/JÃ¶rg | Groß/Jörg | GROSS/JOERG',
  ]);
  each(t, 'NOK', [
    'Becker/Gabriel | Becker/Dani?l | BECKER/DANI<L',
    'Becker/Daniela | Becker/Dani?l | BECKER/DANI<L',
    'Weber/Marion | Weber/Mari? | WEBER/MARI',
    'Koval/Oksana | ?????/????? | KOVAL/OLENA',
    'M?ller/Anna | Köhler/Anna | KOEHLER/ANNA',
  ]);
});

t.test('a standardised name from which the issuer dropped or blanked accented letters', async (t) => {
  each(t, 'OK', [
    'Weber/Renée | Weber/Renée | WEBER/RENE',
    'Becker/Daniel | Becker/Daniël | BECKER/DANI<L',
    'Groß/Zoë | Groß/Zoë | GRO/ZO',
    'Weber/Ana | Weber/Ana Anaí | WEBER/ANA<ANAI',
    'Wang/Wei | Wang 王/Wei伟 | WANG/WEI',
    'Ruiz/M Carmen | Ruiz/Mª Carmen | RUIZ/M<CARMEN',
    'Gawaxab/Anna | ǃGawaxab/Anna | GAWAXAB/ANNA',
    'Kaan/Anna | Kaꞌan/Anna | KAAN/ANNA',
    "Nie/H Ha | Niê/H'Hà | NIE/H<HA",
    'Tran/Huong | Trần/Hương | TRAN/HUNG',
  ]);
  each(t, 'CHK', [
    'Ruiz/Maria Jose | Ruiz/Mª José | RUIZ/M<JOSE',
    "Weber/D'André | Weber/D'Andrée | WEBER/DANDRE",
    'Weber/René-Marie | Weber/Renée-Marie | WEBER/RENEMARIE',
    'Weber/Anne-Lise | Weber/Anne-Élise | WEBER/ANNELISE',
    'Ruiz/Mara José | Ruiz/María José | RUIZ/MARAJOSE',
    'Tran/Hùng | Trần/Hương | TRAN/HUNG',
    'Weber/René | Weber/Renée | WEBER/RENE',
    'Weber/René | Weber/Rene\u0301e | WEBER/RENE',
    'Becker/Dani | Becker/Daniël | BECKER/DANI<L',
    'Weber/Anas | Weber/Anaïs | WEBER/ANAS',
    'Weber/Ana | Weber/Anaïs Zoë | WEBER/ANA<S<ZOE',
    'Weber/Lise | Weber/Élise | WEBER/LISE',
    'Mller/Anna | Müller/Anna | MLLER/ANNA',
  ]);
});

t.test('suffixes, order and fields', async (t) => {
  each(t, 'OK', [
    'MUELLER\\ANNA MRS/ | Müller/Anna | MUELLER/ANNA',
    '/1.MUELLER\\ANNAMARIAMRS | Müller/Anna Maria | MUELLER/ANNA<MARIA',
    'Muthu A\\L Raman/FNU | Muthu A L Raman/ | MUTHU<A<L<RAMAN/',
    'DR<MUELLER/ANNA | Müller/Anna | MUELLER/ANNA',
  ]);
  each(t, 'CHK', [
    'SMITHJR/JOHNMR | Smith/John | SMITH/JOHN',
    'SMITHIII/JOHN | Smith/John | SMITH/JOHN',
    'SMITH/JOHNJR | Smith/John Paul | SMITH/JOHN<PAUL',
    'Silva Junior/Rui | Silva Jr./Rui | SILVA<JR/RUI',
    'NGUYEN/HUONG THI | Nguyễn/Thị Hương | NGUYEN/THI<HUONG',
    'NGUYEN/HUONGTHIMS | Nguyễn/Thị Thu Hương | NGUYEN/THI<THU<HUONG',
    'Weber/Maria Anna | Weber/Anna Maria | WEBER/ANNA<MARIA',
    'Groß-Müller/Anna | Müller-Groß/Anna | MUELLER<GROSS/ANNA',
    'SITIRAHAYU/FNU | Rahayu/Siti | RAHAYU/SITI',
    'RAHAYUSITIMRS/FNU | Rahayu/Siti Nur | RAHAYU/SITI<NUR',
    'LNU/SITIRAHAYUMRS | Rahayu/Siti | RAHAYU/SITI',
    'Rahayu/Siti | SITIRAHAYU/ | SITIRAHAYU/',
    'Thi Huong/Nguyen | Nguyen Thi/Huong | NGUYEN<THI/HUONG',
  ]);
  each(t, 'NOK', [
    'Smith Jr/John | Smith Sr/John | SMITH<SR/JOHN',
    'Shah/Rajiv | Shah/Raj | SHAH/RAJ',
    'BECKER\\DANIELA MRS/ | Becker/Daniel | BECKER/DANIEL',
    'SITARAHAYU/FNU | Rahayu/Siti | RAHAYU/SITI',
    'BECKERDANIELA/FNU | Becker/Daniel | BECKER/DANIEL',
    'Paul/Peter | Smith/Peter Paul | SMITH/PETER<PAUL',
  ]);
});

t.test("names as another provider's decorator may send them", async (t) => {
  const holder = holderOf({ nam: { fn: 'Müller', fnt: 'MUELLER', gn: '美華' } });
  t.strictSame(compareHolder({ fnt: 'Dr. müller', gnt: '美恵' }, holder), { fnt: 'OK', gnt: 'CHK' });
  const anna = holderOf({ nam: { fn: 'Müller', fnt: 'MUELLER', gn: 'Anna', gnt: 'ANNA' } });
  t.strictSame(compareHolder({ fnt: 'MUELLER/ANNA MRS', gnt: '' }, anna), { fnt: 'OK', gnt: 'OK' });
  t.strictSame(compareHolder({ fnt: 'MÃ¼ller', gnt: 'Anna?' }, anna), { fnt: 'CHK', gnt: 'CHK' });
  t.strictSame(compareHolder({ fnt: 'M<LLER', gnt: 'ANNA' }, anna), { fnt: 'CHK', gnt: 'OK' });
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
      ...['12.08.1964', '12. 8. 1964', '1964. 08. 12.', '1964/08/12', '19640812'].map((form) => `1964-08-12|${form}`),
      '1964-08-13|13/08/1964',
      '1964-08-13|08/13/1964',
    ],
    CHK: [
      '1964-08-12|1964',
      '1964-08-12|1964-XX-XX',
      '1964-08-12|1964-00-00',
      '1964-08-12|',
      '|',
      'XXXX|XXXX',
      'none|none',
      ...['12/08/1964', 'XX.XX.1964', '08.1964', '12 AUG 1964', 'unknown'].map((form) => `1964-08-12|${form}`),
    ],
    NOK: [
      '1964-08-12|1964-12-08',
      '1964-08-12|1964-09',
      '1964-08-12|1964-XX-13',
      '1964|1965',
      '1964-08-12|1964-08-1',
      ...['08.12.1964', '11/08/1964', '12 AUG 1965'].map((form) => `1964-08-12|${form}`),
    ],
  })) {
    for (const [a, b] of pairs.map((pair) => pair.split('|'))) {
      t.strictSame([compareBirthDates(a, b), compareBirthDates(b, a)], [expected, expected], `${a} and ${b}`);
    }
  }
});
