import { fr as common } from '#ui/texts/fr';
import type { Texts } from './en.js';

export const fr: Texts = {
  ...common,
  heading: 'Contrôle du certificat COVID',
  steps: ['Certificat', 'Accord', 'Résultat'],
  promise: 'Votre certificat est lu et chiffré sur cet appareil. Seul le service de validation peut l’ouvrir.',
  privacyNotice: 'Politique de confidentialité',
  tryAgain: 'Réessayer',
  tryAnother: 'Essayer un autre certificat',
  returnTo: (provider) => `Retourner sur ${provider}`,
  start: {
    title: 'Ajoutez votre certificat',
    intro: 'Utilisez le PDF ou une image du code QR de votre certificat COVID numérique de l’UE.',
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
