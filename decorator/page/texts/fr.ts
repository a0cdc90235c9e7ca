import { fr as common } from '#ui/texts/fr';
import type { Texts } from './en.js';

export const fr: Texts = {
  ...common,
  heading: 'Contrôle du certificat sanitaire',
  steps: ['Certificat', 'Accord', 'Résultat'],
  promise: 'Votre certificat est lu et chiffré sur cet appareil. Seul le service de validation peut l’ouvrir.',
  privacyNotice: 'Politique de confidentialité',
  tryAgain: 'Réessayer',
  tryAnother: 'Essayer un autre certificat',
  returnTo: (provider) => `Retourner sur ${provider}`,
  start: {
    title: 'Ajoutez votre certificat',
    intro: 'Utilisez le PDF ou une image du code QR de votre certificat de vaccination, de test ou de rétablissement.',
    appTitle: 'Ou utilisez votre application',
    appIntro: 'Scannez ce code avec l’application. Le résultat s’affichera ici automatiquement.',
    qrCode: 'Code QR pour votre application',
    openApp: 'Ouvrir l’application ici',
  },
  consent: {
    count: (step) => `Accord ${step} sur 2`,
    startTitle: 'Partager les données de votre réservation ?',
    bookingGoes: (provider) =>
      `${provider} prépare votre nom, votre date de naissance et les données du voyage pour un service de validation distinct.`,
    certificateStays: 'Votre certificat n’est pas encore envoyé. Nous vous redemanderons votre accord avant.',
    providerSays: (provider) => `De la part de ${provider}`,
    serviceTitle: 'Qui doit contrôler votre certificat ?',
    sendTitle: 'Envoyer ce certificat ?',
    several: 'Nous avons trouvé plusieurs certificats. Seul celui que vous sélectionnez est envoyé.',
    born: (date) => `Naissance : ${date}`,
    unreadable: 'Certificat illisible',
    otherVaccination: 'Autre vaccination',
    noProof: 'Aucune vaccination',
    serviceGets: (service) => `${service} reçoit le certificat complet, chiffré, et le compare à votre réservation.`,
    providerGets: (provider) => `${provider} n’apprend que le résultat : ni le certificat, ni les motifs.`,
    agree: 'J’accepte',
    another: 'Choisir un autre certificat',
    decline: 'Refuser',
    declineHint: 'Un refus annule ce contrôle en ligne.',
  },
  conditions: {
    title: 'Les conditions du contrôle',
    traveller: 'Personne',
    accepted: 'Types acceptés',
    departure: 'Départ',
    destination: 'Destination',
    clock: 'Date de référence',
    categories: 'Catégories',
    mode: 'Contrôle limité',
    cryptographic:
      'Uniquement la signature, la validité et le titulaire. Les règles d’entrée de la destination ne sont pas contrôlées.',
    structure:
      'Vérifie uniquement qu’il s’agit du certificat attendu et que son format est correct. La signature, le titulaire et les règles d’entrée ne sont pas contrôlés.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Ce certificat semble être celui d’une autre personne et sera sans doute refusé. La réservation est au nom de ${traveller}.`,
    wrongType: (types) => `Ce type de certificat n’est pas accepté pour cette réservation. Types acceptés : ${types}.`,
    unreadable: 'Ce certificat semble endommagé ou incomplet et sera sans doute refusé. Essayez le fichier d’origine.',
  },
  busy: {
    loading: 'Chargement de votre réservation…',
    connecting: 'Connexion au service de validation…',
    checking: 'Contrôle de votre certificat…',
    cancelling: 'Annulation…',
  },
  verdicts: {
    OK: ['Certificat accepté', (provider) => `Tout est en ordre : ${provider} reçoit le résultat automatiquement.`],
    CHK: [
      'Contrôle manuel nécessaire',
      (provider) =>
        `Nous n’avons pas pu le confirmer en ligne. Essayez un autre certificat, ou présentez vos documents au personnel de ${provider}.`,
    ],
    NOK: [
      'Certificat refusé',
      (provider) =>
        `Il n’est pas valable pour cette réservation. Essayez un autre certificat, ou contactez ${provider}.`,
    ],
  },
  reasonsElsewhere:
    'Les motifs ne sont pas conservés. Ils ne s’affichent que dans l’application ou la fenêtre qui a envoyé le certificat.',
  party: {
    stages: {
      start: () => [
        'Ajoutez les certificats de chacun',
        'Choisissez tous les fichiers à la fois. Un seul PDF peut contenir les certificats de tout le groupe.',
      ],
      more: (provider) => [
        'Tout le monde n’est pas encore prêt',
        `Ajoutez ce qui manque, ou présentez vos documents au personnel de ${provider}.`,
      ],
      staff: (provider) => [
        'Adressez-vous au personnel',
        `Le personnel de ${provider} a refusé un certificat. Lui seul peut revenir sur cette décision.`,
      ],
      cleared: (provider) => [
        'Tout le monde est prêt à voyager',
        `Tout est en ordre : ${provider} reçoit les résultats automatiquement.`,
      ],
    },
    states: {
      waiting: 'Certificat requis',
      declined: 'Envoi refusé. Vous pouvez encore envoyer un certificat',
      'not-required': 'Aucun certificat requis',
      OK: 'Accepté',
      CHK: 'Contrôle manuel nécessaire',
      NOK: 'Refusé',
      staffAccepted: 'Accepté par le personnel',
      staffRefused: 'Refusé par le personnel',
    },
    travellers: 'Voyageurs',
    found: 'Certificats trouvés',
    useFor: 'Utiliser pour',
    nobody: 'Personne : ne pas envoyer',
    noneFor: (names) => `Pas encore de certificat pour : ${names}. Vous pourrez en ajouter ensuite.`,
    otherFiles: 'Choisir d’autres fichiers',
    sendTitle: 'Envoyer ces certificats ?',
    sendNothing: 'Ne rien envoyer',
    stillNeeded: (types) => `Rien n’est envoyé pour ce contrôle. Il faut l’un de ceux-ci : ${types}.`,
    declineHint: 'Si vous refusez, rien n’est envoyé. Vous pourrez revenir plus tard.',
    declined:
      'Rien n’a été envoyé. Ajoutez les certificats quand vous le souhaitez, ou présentez-les au personnel sur place.',
    useApp: 'Utiliser une application',
    appTitle: (name) => `Application de ${name}`,
    appNeeds:
      'Beaucoup d’applications ne proposent un certificat que si la réservation porte tous les prénoms et la date de naissance exactement comme le certificat. Si la vôtre n’en propose aucun, revenez en arrière et ajoutez le fichier.',
  },
  notices: {
    incomplete: [
      'Ce lien est incomplet',
      'Retournez à votre réservation et ouvrez le contrôle du certificat depuis celle-ci.',
    ],
    expired: ['Ce lien a expiré', 'Retournez à votre réservation et relancez le contrôle du certificat.'],
    closed: [
      'Ce contrôle est terminé',
      'Il a été annulé ou a expiré. Retournez à votre réservation pour en lancer un autre.',
    ],
    cancelled: [
      'Contrôle annulé',
      'Ce certificat n’a pas été envoyé. Présentez-le au personnel sur place, ou recommencez depuis votre réservation.',
    ],
    notCancelled: [
      'Pas encore annulé',
      'Ce certificat n’a pas été envoyé, mais votre annulation n’a pas abouti. Vérifiez votre connexion et réessayez.',
    ],
    unavailable: [
      'Le service est indisponible',
      'Vérifiez votre connexion et réessayez dans quelques minutes. Vous pouvez aussi présenter votre certificat au personnel sur place.',
    ],
    interrupted: [
      'Le contrôle a été interrompu',
      'Il a pris trop de temps, ou a été relancé ailleurs. Veuillez réessayer.',
    ],
    unsafe: [
      'Arrêt par mesure de sécurité',
      'La réponse du service n’a pas pu être vérifiée. Contrôlez la date et l’heure de votre appareil et réessayez, ou présentez votre certificat au personnel.',
    ],
    tooManyAttempts: [
      'Trop de tentatives',
      'Lancez un nouveau contrôle depuis votre réservation, ou présentez votre certificat au personnel sur place.',
    ],
  },
};
