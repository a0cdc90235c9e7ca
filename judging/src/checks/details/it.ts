import type { Details } from './en.js';

export const it: Details = {
  failed: {
    PREFIX: 'Questo non è il codice QR di un certificato sanitario che possiamo verificare.',
    BASE45: 'Il codice QR è danneggiato o incompleto. Lo scansioni di nuovo.',
    COMPRESSION: 'Non è possibile decomprimere il contenuto del codice QR. Lo scansioni di nuovo.',
    COSE: 'Il codice QR non contiene un certificato firmato.',
    JWS: 'La Health Card è danneggiata o incompleta. La scansioni di nuovo.',
    KID: 'Il certificato è firmato da un ente che qui non è riconosciuto.',
    SIGNATURE: 'La firma del certificato non è valida.',
    CBOR: 'Il contenuto del certificato non è leggibile. Ne richieda uno nuovo all’ente che lo ha rilasciato.',
    SCHEMA:
      'I dati del certificato sono incompleti o in un formato errato. Ne richieda uno nuovo all’ente che lo ha rilasciato.',
    HASH: 'Questo non è il certificato annunciato per questa verifica.',
    VALUESET: 'Il certificato usa un codice che non figura negli elenchi ufficiali.',
    WRONGCERT: 'Questo tipo di certificato non è accettato per questa prenotazione.',
    NOTVALIDYET: 'Il certificato non è ancora valido alla data per cui è stato verificato.',
    EXPIRED: 'Il certificato risulta scaduto alla data per cui è stato verificato.',
    NOTYETVALIDONDATE: 'Il certificato diventa valido solo dopo l’inizio del viaggio o dell’evento.',
    EXPIREDONDATE: 'La validità del certificato termina prima della fine del viaggio o dell’evento.',
    EXPIREDONCLOCK:
      'La chiave di firma dell’ente emittente non è valida alla data verificata. Richieda un nuovo certificato.',
    KEYUSAGE: 'L’ente emittente non è autorizzato a firmare questo tipo di certificato.',
    FNTNOMATCH: 'Il cognome sul certificato non è quello della prenotazione.',
    GNTNOTMATCH: 'Il nome sul certificato non è quello della prenotazione.',
    DOBNOMATCH: 'La data di nascita sul certificato non è quella della prenotazione.',
    REVOKED: 'Il certificato è stato revocato dall’ente che lo ha rilasciato.',
    TESTPOSITIVE: 'Il risultato del test è positivo.',
    INCOMPLETE:
      'Non è stato possibile caricare alcune regole o revoche applicabili a questo certificato. Lo faccia controllare dal personale.',
    STALE:
      'I nostri elenchi di enti emittenti, regole o revoche non sono aggiornati. Faccia controllare il certificato dal personale.',
  },
  doubtful: {
    WRONGCERT:
      'Non abbiamo potuto stabilire se il vaccino protegge da una malattia indicata in questa prenotazione. Faccia controllare il certificato dal personale.',
    NOTYETVALIDONDATE:
      'Le date del certificato non chiariscono se la vaccinazione è già valida per il suo viaggio. Lo faccia controllare dal personale.',
    EXPIREDONDATE:
      'Le date del certificato non chiariscono se la vaccinazione è ancora valida per il suo viaggio. Lo faccia controllare dal personale.',
    EXPIREDONCLOCK:
      'La vaccinazione è valida a vita, ma la chiave di firma dell’ente emittente è scaduta. Faccia controllare il certificato dal personale.',
    FNTNOMATCH: 'Il cognome non corrisponde del tutto alla prenotazione. Mostri un documento d’identità al personale.',
    GNTNOTMATCH: 'Il nome non corrisponde del tutto alla prenotazione. Mostri un documento d’identità al personale.',
    DOBNOMATCH:
      'La data di nascita è incompleta sul certificato o nella prenotazione. Mostri un documento d’identità al personale.',
    REVOKED: 'Non abbiamo potuto escludere che il certificato sia stato revocato. Lo faccia controllare dal personale.',
    TESTPOSITIVE:
      'Il certificato non indica se il risultato del test è negativo o positivo. Lo faccia controllare dal personale.',
  },
  unjudged: {
    format: 'Questo codice è nel formato {name}, che non verifichiamo. Lo mostri al personale.',
    link: 'Questo codice è solo un link a dati sanitari, e non seguiamo i link. Usi il certificato stesso.',
    medication: 'Questo codice è un elenco di farmaci, non una prova di vaccinazione.',
    chunk: 'Questa è solo una parte di una SMART Health Card. Scansioni insieme tutti i suoi codici QR.',
  },
  implausible: {
    emptyMember: 'Un dato obbligatorio del certificato è vuoto.',
    doseNumber: 'Il certificato indica un numero di dosi impossibile.',
    otherDisease: 'Il certificato non riguarda il COVID-19.',
    sampledAfterIssue: 'Il certificato è stato rilasciato più di un giorno prima del prelievo del campione.',
    earlyRecovery: 'Il certificato di guarigione è usato prima dell’undicesimo giorno dal test positivo.',
    unlistedDevice: 'Il certificato non indica un test rapido presente nell’elenco dei test riconosciuti.',
    withdrawnDevice: 'Il certificato indica un test rapido che era già stato tolto dall’elenco dei test riconosciuti.',
  },
  rules: {
    noneForDestination:
      'Non conosciamo regole della sua destinazione per questo certificato. Lo faccia controllare dal personale.',
    noneForCategory:
      'Il fornitore non ha regole per questo certificato nella categoria della sua prenotazione. Lo faccia controllare dal personale.',
    tooCostly:
      'Le regole del fornitore per la sua prenotazione sono troppo complesse per essere applicate al certificato. Lo faccia controllare dal personale.',
    undescribed: 'Il certificato deve soddisfare una condizione di ingresso.',
  },
};
