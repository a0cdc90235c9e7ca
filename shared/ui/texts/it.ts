import { forEachUnjudgedFormat } from '#certificates/unjudged';
import type { CommonTexts } from './en.js';

export const it: CommonTexts = {
  code: 'it',
  locale: 'it',
  name: 'Italiano',
  language: 'Lingua',
  continue: 'Continua',
  back: 'Indietro',
  reading: 'Ricerca del codice QR…',
  sources: {
    chooseFile: 'Scegli un file',
    dropHint: 'o lo trascini qui: PDF, immagine o pass di Wallet',
    camera: 'Usa la fotocamera',
    paste: 'Incolla il testo',
  },
  paste: {
    title: 'Incolli il suo certificato',
    label: 'Il testo del codice QR, che inizia con HC1: o shc:/',
  },
  password: {
    title: 'Inserisca la password del PDF',
    intro: 'Il PDF è protetto. Chi lo ha inviato può darle la password. La password resta su questo dispositivo.',
    label: 'Password',
    wrong: 'Questa password non apre il PDF. Riprovi.',
  },
  partlyRead: {
    title: 'Non è stato possibile leggere tutto',
    advice:
      'Abbiamo trovato un certificato, ma un altro codice o file è illeggibile. Se le serve, torni indietro e scelga un’immagine più nitida o il PDF originale.',
  },
  camera: {
    title: 'Inquadri il suo certificato',
    hint: 'Tenga il codice QR dentro la cornice. Nessuna immagine lascia questo dispositivo.',
    otherCode: 'Questo codice non è un certificato sanitario. Mostri quello del suo certificato.',
    nextChunk: 'Questa carta ha più codici QR. Ora mostri il successivo.',
  },
  problems: {
    noCode:
      'Non abbiamo trovato codici QR nel file. Provi con un’immagine più nitida dell’intero codice o con il PDF originale.',
    otherCode:
      'Il file contiene un codice, ma non un certificato sanitario. Scelga quello con il certificato di vaccinazione, test o guarigione.',
    notCertificateText:
      'Questo testo non è un certificato sanitario. Lo incolli per intero, a partire da HC1: o shc:/, oppure scelga un file.',
    tooLarge: 'Il file è troppo grande. Faccia uno screenshot del codice QR e scelga quello.',
    locked: 'Il PDF è protetto da password. Lo apra, faccia uno screenshot del codice QR e scelga quello.',
    unreadable:
      'Non riusciamo ad aprire il file. Scelga un PDF o un’immagine, ad esempio uno screenshot del codice QR.',
    noReader:
      'Impossibile caricare il lettore di codici QR. Controlli la connessione e ricarichi la pagina, oppure usi la sua app.',
    cameraRefused:
      'Questa pagina non può usare la fotocamera. La autorizzi nelle impostazioni del browser oppure scelga un file.',
    noCamera: 'Nessuna fotocamera disponibile. Chiuda le altre app che la usano oppure scelga un file.',
    link: 'Questo codice è solo un link a dati sanitari, e non seguiamo i link. Usi il certificato stesso.',
    chunk: 'Questa è solo una parte di una SMART Health Card. Scelga insieme i file con tutti i suoi codici QR.',
    ...forEachUnjudgedFormat(
      (name) =>
        `Questo codice è nel formato ${name}, che qui non può essere verificato. Usi un altro certificato o mostri questo al personale.`,
    ),
  },
  types: {
    v: 'Vaccinazione',
    r: 'Guarigione',
    t: 'Test',
    tp: 'Test PCR',
    tr: 'Test antigenico rapido',
    'yellow-fever': 'Febbre gialla',
    polio: 'Polio',
    'meningococcal-acwy': 'Meningococco ACWY',
  },
  phases: {
    TechnicalVerification: 'Controllo tecnico',
    IssuerInvalidation: 'Regole dell’emittente',
    DestinationAcceptance: 'Regole della destinazione',
    TravellerAcceptance: 'Regole per i viaggiatori',
  },
  states: {
    passed: 'Superato',
    open: 'Da verificare',
    failed: 'Non superato',
    skipped: 'Non verificato',
  },
};
