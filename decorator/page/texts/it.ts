import { it as common } from '#ui/texts/it';
import type { Texts } from './en.js';

export const it: Texts = {
  ...common,
  heading: 'Verifica del certificato sanitario',
  steps: ['Certificato', 'Consenso', 'Esito'],
  promise: 'Il certificato viene letto e cifrato su questo dispositivo. Solo il servizio di convalida può aprirlo.',
  privacyNotice: 'Informativa sulla privacy',
  tryAgain: 'Riprova',
  tryAnother: 'Prova un altro certificato',
  returnTo: (provider) => `Torna a ${provider}`,
  start: {
    title: 'Aggiunga il suo certificato',
    intro: 'Usi il PDF o un’immagine del codice QR del suo certificato di vaccinazione, test o guarigione.',
    appTitle: 'Oppure usi la sua app',
    appIntro: 'Inquadri questo codice con l’app. L’esito comparirà qui automaticamente.',
    qrCode: 'Codice QR per la sua app',
    openApp: 'Apri l’app qui',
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
    otherVaccination: 'Altra vaccinazione',
    noProof: 'Nessuna vaccinazione',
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
  busy: {
    loading: 'Caricamento della prenotazione…',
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
  party: {
    stages: {
      start: () => [
        'Aggiunga i certificati di tutti',
        'Scelga tutti i file insieme. Un solo PDF può contenere i certificati di tutto il gruppo.',
      ],
      more: (provider) => [
        'Non tutti sono ancora pronti',
        `Aggiunga ciò che manca, oppure mostri i documenti al personale di ${provider}.`,
      ],
      staff: (provider) => [
        'Si rivolga al personale',
        `Il personale di ${provider} ha rifiutato un certificato. Solo il personale può cambiare la decisione.`,
      ],
      cleared: (provider) => [
        'Tutti sono pronti a partire',
        `È tutto a posto: ${provider} riceve i risultati automaticamente.`,
      ],
    },
    states: {
      waiting: 'Serve un certificato',
      declined: 'Invio rifiutato. Può ancora inviare un certificato',
      'not-required': 'Non serve alcun certificato',
      OK: 'Accettato',
      CHK: 'Serve una verifica manuale',
      NOK: 'Non accettato',
      staffAccepted: 'Accettato dal personale',
      staffRefused: 'Rifiutato dal personale',
    },
    travellers: 'Viaggiatori',
    found: 'Certificati trovati',
    useFor: 'Da usare per',
    nobody: 'Nessuno: non inviare',
    noneFor: (names) => `Manca ancora il certificato di: ${names}. Potrà aggiungerne altri dopo.`,
    otherFiles: 'Scegli altri file',
    sendTitle: 'Inviare questi certificati?',
    sendNothing: 'Non inviare nulla',
    stillNeeded: (types) => `Per questa verifica non viene inviato nulla. Serve uno tra: ${types}.`,
    declineHint: 'Se rifiuta, non viene inviato nulla. Può tornare più tardi.',
    declined:
      'Non è stato inviato nulla. Aggiunga i certificati quando vuole, oppure li mostri di persona al personale.',
    useApp: 'Usa un’app',
    appTitle: (name) => `App di ${name}`,
    appNeeds:
      'Molte app propongono un certificato solo se la prenotazione riporta tutti i nomi e la data di nascita esattamente come il certificato. Se la sua non ne propone, torni indietro e aggiunga il file.',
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
