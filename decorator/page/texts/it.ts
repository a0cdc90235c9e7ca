import type { Texts } from './en.js';

export const it: Texts = {
  code: 'it',
  locale: 'it',
  name: 'Italiano',
  language: 'Lingua',
  heading: 'Verifica del certificato COVID',
  steps: ['Certificato', 'Consenso', 'Esito'],
  promise: 'Il certificato viene letto e cifrato su questo dispositivo. Solo il servizio di convalida può aprirlo.',
  privacyNotice: 'Informativa sulla privacy',
  continue: 'Continua',
  back: 'Indietro',
  tryAgain: 'Riprova',
  tryAnother: 'Prova un altro certificato',
  returnTo: (provider) => `Torna a ${provider}`,
  start: {
    title: 'Aggiunga il suo certificato',
    intro: 'Usi il PDF o un’immagine del codice QR del suo certificato COVID digitale dell’UE.',
    chooseFile: 'Scegli un file',
    dropHint: 'o lo trascini qui: PDF, immagine o pass di Wallet',
    camera: 'Usa la fotocamera',
    paste: 'Incolla il testo',
    appTitle: 'Oppure usi la sua app',
    appIntro: 'Inquadri questo codice con l’app. L’esito comparirà qui automaticamente.',
    qrCode: 'Codice QR per la sua app',
    openApp: 'Apri l’app qui',
  },
  paste: {
    title: 'Incolli il suo certificato',
    label: 'Il testo del codice QR, che inizia con HC1:',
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
    otherCode: 'Questo codice non è un certificato COVID. Mostri quello del suo certificato.',
  },
  problems: {
    noCode:
      'Non abbiamo trovato codici QR nel file. Provi con un’immagine più nitida dell’intero codice o con il PDF originale.',
    otherCode:
      'Il file contiene un codice, ma non un certificato COVID. Scelga quello con il certificato di vaccinazione, test o guarigione.',
    notCertificateText:
      'Questo testo non è un certificato COVID. Lo incolli per intero, a partire da HC1:, oppure scelga un file.',
    tooLarge: 'Il file è troppo grande. Faccia uno screenshot del codice QR e scelga quello.',
    locked: 'Il PDF è protetto da password. Lo apra, faccia uno screenshot del codice QR e scelga quello.',
    unreadable:
      'Non riusciamo ad aprire il file. Scelga un PDF o un’immagine, ad esempio uno screenshot del codice QR.',
    noReader:
      'Impossibile caricare il lettore di codici QR. Controlli la connessione e ricarichi la pagina, oppure usi la sua app.',
    cameraRefused:
      'Questa pagina non può usare la fotocamera. La autorizzi nelle impostazioni del browser oppure scelga un file.',
    noCamera: 'Nessuna fotocamera disponibile. Chiuda le altre app che la usano oppure scelga un file.',
  },
  consent: {
    count: (step) => `Consenso ${step} di 2`,
    startTitle: 'Condividere i dati della prenotazione?',
    bookingGoes: (provider) =>
      `${provider} prepara il suo nome, la data di nascita e i dati del viaggio per un servizio di convalida separato.`,
    certificateStays: 'Il certificato non viene ancora inviato. Prima glielo chiederemo di nuovo.',
    providerSays: (provider) => `Da ${provider}`,
    serviceTitle: 'Chi deve verificare il certificato?',
    sendTitle: 'Inviare questo certificato?',
    several: 'Abbiamo trovato più certificati. Viene inviato solo quello selezionato.',
    born: (date) => `Data di nascita: ${date}`,
    unreadable: 'Certificato illeggibile',
    serviceGets: (service) => `${service} riceve l’intero certificato, cifrato, e lo confronta con la prenotazione.`,
    providerGets: (provider) => `${provider} conosce solo l’esito: né il certificato né i motivi.`,
    agree: 'Acconsento',
    another: 'Scegli un altro certificato',
    decline: 'Rifiuta',
    declineHint: 'Il rifiuto annulla questa verifica online.',
  },
  conditions: {
    title: 'Le condizioni della verifica',
    traveller: 'Persona',
    accepted: 'Tipi accettati',
    departure: 'Partenza',
    destination: 'Destinazione',
    clock: 'Data di riferimento',
    categories: 'Categorie',
    mode: 'Verifica limitata',
    cryptographic: 'Solo firma, validità e titolare. Le regole d’ingresso della destinazione non vengono verificate.',
    structure:
      'Solo se è il certificato atteso e se il formato è corretto. Firma, titolare e regole d’ingresso non vengono verificati.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Questo certificato sembra di un’altra persona e difficilmente sarà accettato. La prenotazione è per ${traveller}.`,
    wrongType: (types) =>
      `Questo tipo di certificato non è accettato per questa prenotazione. Tipi accettati: ${types}.`,
    unreadable:
      'Questo certificato sembra danneggiato o incompleto e difficilmente sarà accettato. Provi con il file originale.',
  },
  types: {
    v: 'Vaccinazione',
    r: 'Guarigione',
    t: 'Test',
    tp: 'Test PCR',
    tr: 'Test antigenico rapido',
  },
  busy: {
    loading: 'Caricamento della prenotazione…',
    reading: 'Ricerca del codice QR…',
    connecting: 'Connessione al servizio di convalida…',
    checking: 'Verifica del certificato…',
    cancelling: 'Annullamento…',
  },
  verdicts: {
    OK: ['Certificato accettato', (provider) => `È tutto a posto: ${provider} riceve l’esito automaticamente.`],
    CHK: [
      'Serve un controllo manuale',
      (provider) =>
        `Non abbiamo potuto confermarlo online. Provi un altro certificato o mostri i documenti al personale di ${provider}.`,
    ],
    NOK: [
      'Certificato non accettato',
      (provider) => `Non è valido per questa prenotazione. Provi un altro certificato o contatti ${provider}.`,
    ],
  },
  reasonsElsewhere:
    'I motivi non vengono conservati. Compaiono solo nell’app o nella finestra che ha inviato il certificato.',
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
  notices: {
    incomplete: ['Questo link è incompleto', 'Torni alla prenotazione e apra da lì la verifica del certificato.'],
    expired: ['Questo link è scaduto', 'Torni alla prenotazione e riavvii la verifica del certificato.'],
    closed: [
      'Questa verifica è terminata',
      'È stata annullata o è scaduta. Torni alla prenotazione per avviarne un’altra.',
    ],
    cancelled: [
      'Verifica annullata',
      'Questo certificato non è stato inviato. Lo mostri al personale sul posto o ricominci dalla prenotazione.',
    ],
    notCancelled: [
      'Non ancora annullata',
      'Questo certificato non è stato inviato, ma l’annullamento non è arrivato. Controlli la connessione e riprovi.',
    ],
    unavailable: [
      'Il servizio non è disponibile',
      'Controlli la connessione e riprovi tra qualche minuto. Può anche mostrare il certificato al personale sul posto.',
    ],
    interrupted: ['La verifica è stata interrotta', 'Ha richiesto troppo tempo o è stata riavviata altrove. Riprovi.'],
    unsafe: [
      'Ci siamo fermati per sicurezza',
      'Non è stato possibile verificare la risposta del servizio. Controlli data e ora del dispositivo e riprovi, oppure mostri il certificato al personale.',
    ],
    tooManyAttempts: [
      'Troppi tentativi',
      'Avvii una nuova verifica dalla prenotazione o mostri il certificato al personale sul posto.',
    ],
  },
};
