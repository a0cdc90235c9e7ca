import t from 'tap';
import { toPassportForm } from '#certificates/names/passport-form';

const each = (t, forms) => {
  for (const [name, form] of Object.entries(forms)) t.equal(toPassportForm(name), form, name);
};

t.test('Latin', async (t) => {
  each(t, {
    ' müller-Groß ': 'MUELLER<GROSS',
    'Mu\u0308ller': 'MUELLER',
    'O’Brien': 'OBRIEN',
    'D´Angelo, Nicolò': 'DANGELO<NICOLO',
    "van 't Ĳssel": 'VAN<T<IJSSEL',
    'Åse Sæther Bjørn': 'AASE<SAETHER<BJOERN',
    'Þórður Guðmundsson': 'THORDUR<GUDMUNDSSON',
    'Łucja Wałęsa': 'LUCJA<WALESA',
    'Jiří Šťastný': 'JIRI<STASTNY',
    'Győző Szűcs': 'GYOZO<SZUCS',
    'Ștefan Țîrlea': 'STEFAN<TIRLEA',
    'İpek Işıl Çağlar': 'IPEK<ISIL<CAGLAR',
    'Ġużeppi Ħabib': 'GUZEPPI<HABIB',
    'Ņina Ķēniņa': 'NINA<KENINA',
    'Marcel·lí Muñoz': 'MARCELLI<MUNOZ',
    'Mª Lætitia Cœur': 'MA<LAETITIA<COEUR',
    'Nguyễn Đức': 'NGUYEN<DUC',
    'Mül\u00adler\u00a0Ｊｏ': 'MUELLER<JO',
  });
});

t.test('every letter of Latin-1 and Latin Extended-A has a form', async (t) => {
  const letters = Array.from({ length: 0x180 - 0xc0 }, (_, at) => String.fromCharCode(0xc0 + at));
  t.strictSame(
    letters.filter((letter) => !/^[A-Z]{1,2}$/.test(toPassportForm(letter) ?? '')),
    ['×', '÷'],
  );
});

t.test('Cyrillic', async (t) => {
  each(t, {
    абвгдеёжзийклмнопрстуфхцчшщъыьэюя: 'ABVGDEEZHZIIKLMNOPRSTUFKHTSCHSHSHCHIEYEIUIA',
    'Юлия Щеглова': 'IULIIA<SHCHEGLOVA',
    'Євген Григорій': 'YEVHEN<HRYHORII',
    'Мар’яна Їжак': 'MARIANA<YIZHAK',
    'Ўладзімір Гроў': 'ULADZIMIR<HROU',
    'Љубица Живковић': 'LJUBICA<ZIVKOVIC',
    'Ѓорѓи Ќосев': 'GJORGJI<KJOSEV',
  });
});

t.test('Greek', async (t) => {
  each(t, {
    αβγδεζηθικλμνξοπρστυφχψως: 'AVGDEZITHIKLMNXOPRSTYFCHPSOS',
    Παπαδόπουλος: 'PAPADOPOULOS',
    'Ευάγγελος Ευθυμίου': 'EVANGELOS<EFTHYMIOU',
    'Μπάμπης Σταύρου': 'BAMPIS<STAVROU',
    'Ταΰγετος Λούλα': 'TAYGETOS<LOULA',
  });
});

t.test('titles and placeholders', async (t) => {
  each(t, {
    'Prof. Dr. Anna': 'ANNA',
    'Anna Mrs': 'ANNA',
    ANNAMRS: 'ANNAMRS',
    Miss: 'MISS',
    fnu: '',
    'Mr LNU': '',
    FNU: '',
    'DR<MUELLER': 'DR<MUELLER',
    'GARCIA<<LOPEZ': 'GARCIA<<LOPEZ',
    '-': '',
  });
});

t.test('a garbled letter leaves a mark', async (t) => {
  each(t, { 'Daniel?': 'DANIEL?', 'MÃ¼ller': 'M?LLER', 'M&uuml;ller': 'M?LLER', '΄Αννα': 'ANNA' });
});

t.test('what has no passport form', async (t) => {
  for (const name of ['林', 'Anna 林', 'محمد', 'כהן', 'ვაჟა', '123', '😀', 'M\ufffdller', 'A'.repeat(501)]) {
    t.equal(toPassportForm(name), undefined, name.slice(0, 10));
  }
});
