import type { Details } from './en.js';

export const fr: Details = {
  failed: {
    PREFIX: 'Ce n’est pas le code QR d’un certificat sanitaire que nous pouvons vérifier.',
    BASE45: 'Le code QR est endommagé ou incomplet. Veuillez le scanner à nouveau.',
    COMPRESSION: 'Le contenu du code QR ne peut pas être décompressé. Veuillez le scanner à nouveau.',
    COSE: 'Le code QR ne contient pas de certificat signé.',
    JWS: 'La carte de santé est endommagée ou incomplète. Veuillez la scanner à nouveau.',
    KID: 'Le certificat a été signé par un émetteur qui n’est pas reconnu ici.',
    SIGNATURE: 'La signature du certificat n’est pas valide.',
    CBOR: 'Le contenu du certificat est illisible. Veuillez en demander un nouveau à son émetteur.',
    SCHEMA:
      'Les données du certificat sont incomplètes ou mal formées. Veuillez en demander un nouveau à son émetteur.',
    HASH: 'Ce n’est pas le certificat annoncé pour cette vérification.',
    VALUESET: 'Le certificat utilise un code qui ne figure pas sur les listes officielles.',
    WRONGCERT: 'Ce type de certificat n’est pas accepté pour cette réservation.',
    NOTVALIDYET: 'Le certificat n’est pas encore valable à la date pour laquelle il a été vérifié.',
    EXPIRED: 'Le certificat est expiré à la date pour laquelle il a été vérifié.',
    NOTYETVALIDONDATE: 'Le certificat ne devient valable qu’après le début de votre voyage ou de votre événement.',
    EXPIREDONDATE: 'La validité du certificat s’achève avant la fin de votre voyage ou de votre événement.',
    EXPIREDONCLOCK:
      'La clé de signature de l’émetteur n’est pas valable à la date vérifiée. Veuillez demander un nouveau certificat.',
    KEYUSAGE: 'L’émetteur n’est pas autorisé à signer ce type de certificat.',
    FNTNOMATCH: 'Le nom de famille sur le certificat n’est pas celui de la réservation.',
    GNTNOTMATCH: 'Le prénom sur le certificat n’est pas celui de la réservation.',
    DOBNOMATCH: 'La date de naissance sur le certificat n’est pas celle de la réservation.',
    REVOKED: 'Le certificat a été révoqué par son émetteur.',
    TESTPOSITIVE: 'Le résultat du test est positif.',
    INCOMPLETE:
      'Certaines règles ou révocations applicables à ce certificat n’ont pas pu être chargées. Veuillez le faire vérifier par le personnel.',
    STALE:
      'Nos listes d’émetteurs, de règles ou de révocations ne sont plus à jour. Veuillez faire vérifier le certificat par le personnel.',
  },
  doubtful: {
    WRONGCERT:
      'Nous n’avons pas pu établir si le vaccin protège contre une maladie visée par cette réservation. Veuillez faire vérifier le certificat par le personnel.',
    NOTYETVALIDONDATE:
      'Les dates du certificat ne permettent pas de dire si la vaccination est déjà valable pour votre voyage. Veuillez le faire vérifier par le personnel.',
    EXPIREDONDATE:
      'Les dates du certificat ne permettent pas de dire si la vaccination est encore valable pour votre voyage. Veuillez le faire vérifier par le personnel.',
    EXPIREDONCLOCK:
      'La vaccination est valable à vie, mais la clé de signature de l’émetteur a expiré. Veuillez faire vérifier le certificat par le personnel.',
    FNTNOMATCH:
      'Le nom de famille ne correspond pas entièrement à la réservation. Veuillez présenter votre pièce d’identité au personnel.',
    GNTNOTMATCH:
      'Le prénom ne correspond pas entièrement à la réservation. Veuillez présenter votre pièce d’identité au personnel.',
    DOBNOMATCH:
      'La date de naissance est incomplète sur le certificat ou dans la réservation. Veuillez présenter votre pièce d’identité au personnel.',
    REVOKED:
      'Nous n’avons pas pu exclure que le certificat ait été révoqué. Veuillez le faire vérifier par le personnel.',
    TESTPOSITIVE:
      'Le certificat n’indique pas si le résultat du test est négatif ou positif. Veuillez le faire vérifier par le personnel.',
  },
  unjudged: {
    format: 'Ce code est au format {name}, que nous ne vérifions pas. Veuillez le présenter au personnel.',
    link: 'Ce code n’est qu’un lien vers des données de santé, et nous ne suivons pas les liens. Veuillez utiliser le certificat lui-même.',
    medication: 'Ce code est une liste de médicaments, et non une preuve de vaccination.',
    chunk: 'Ce n’est qu’une partie d’une SMART Health Card. Veuillez scanner tous ses codes QR ensemble.',
  },
  implausible: {
    emptyMember: 'Une mention obligatoire du certificat est vide.',
    doseNumber: 'Le certificat indique un nombre de doses impossible.',
    otherDisease: 'Le certificat ne concerne pas la COVID-19.',
    sampledAfterIssue: 'Le certificat a été délivré plus d’un jour avant le prélèvement.',
    earlyRecovery: 'Le certificat de rétablissement est utilisé avant le onzième jour suivant le test positif.',
    unlistedDevice: 'Le certificat ne mentionne aucun test rapide figurant sur la liste des tests reconnus.',
    withdrawnDevice: 'Le certificat mentionne un test rapide qui avait été retiré de la liste des tests reconnus.',
  },
  rules: {
    noneForDestination:
      'Nous ne connaissons aucune règle de votre destination pour ce certificat. Veuillez le faire vérifier par le personnel.',
    noneForCategory:
      'Le prestataire n’a pas de règle pour ce certificat dans la catégorie de votre réservation. Veuillez le faire vérifier par le personnel.',
    tooCostly:
      'Les règles du prestataire pour votre réservation sont trop complexes pour être appliquées au certificat. Veuillez le faire vérifier par le personnel.',
    undescribed: 'Le certificat doit remplir une condition d’entrée.',
  },
};
