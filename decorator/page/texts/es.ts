import { es as common } from '#ui/texts/es';
import type { Texts } from './en.js';

export const es: Texts = {
  ...common,
  heading: 'Comprobación del certificado sanitario',
  steps: ['Certificado', 'Permiso', 'Resultado'],
  promise: 'Su certificado se lee y se cifra en este dispositivo. Solo el servicio de validación puede abrirlo.',
  privacyNotice: 'Aviso de privacidad',
  tryAgain: 'Reintentar',
  tryAnother: 'Probar otro certificado',
  returnTo: (provider) => `Volver a ${provider}`,
  start: {
    title: 'Añada su certificado',
    intro: 'Use el PDF o una imagen del código QR de su certificado de vacunación, prueba o recuperación.',
    appTitle: 'O use su app de certificados',
    appIntro: 'Escanee este código con la app. El resultado aparecerá aquí automáticamente.',
    qrCode: 'Código QR para su app de certificados',
    openApp: 'Abrir la app aquí',
  },
  consent: {
    count: (step) => `Permiso ${step} de 2`,
    startTitle: '¿Compartir los datos de su reserva?',
    bookingGoes: (provider) =>
      `${provider} prepara su nombre, su fecha de nacimiento y los datos del viaje para un servicio de validación aparte.`,
    certificateStays: 'Su certificado aún no se envía. Antes se lo preguntaremos de nuevo.',
    providerSays: (provider) => `De ${provider}`,
    serviceTitle: '¿Quién debe comprobar su certificado?',
    sendTitle: '¿Enviar este certificado?',
    several: 'Encontramos varios certificados. Solo se envía el que seleccione.',
    born: (date) => `Nacimiento: ${date}`,
    unreadable: 'Certificado ilegible',
    otherVaccination: 'Otra vacunación',
    noProof: 'Ninguna vacunación',
    serviceGets: (service) => `${service} recibe el certificado completo, cifrado, y lo coteja con su reserva.`,
    providerGets: (provider) => `${provider} solo conoce el resultado: ni el certificado ni los motivos.`,
    agree: 'Acepto',
    another: 'Elegir otro certificado',
    decline: 'Rechazar',
    declineHint: 'Si rechaza, se cancela esta comprobación en línea.',
  },
  conditions: {
    title: 'Con qué se coteja',
    traveller: 'Persona',
    accepted: 'Se acepta',
    departure: 'Salida',
    destination: 'Destino',
    clock: 'Fecha de referencia',
    categories: 'Categorías',
    mode: 'Comprobación limitada',
    cryptographic: 'Solo la firma, la validez y el titular. No se comprueban las normas de entrada del destino.',
    structure:
      'Solo si es el certificado esperado y tiene el formato correcto. No se comprueban la firma, el titular ni las normas de entrada.',
  },
  warnings: {
    otherPerson: (traveller) =>
      `Este certificado parece ser de otra persona y es poco probable que se acepte. La reserva es para ${traveller}.`,
    wrongType: (types) => `Este tipo de certificado no se acepta para esta reserva. Se acepta: ${types}.`,
    unreadable:
      'Este certificado parece dañado o incompleto y es poco probable que se acepte. Pruebe con el archivo original.',
  },
  busy: {
    loading: 'Cargando su reserva…',
    connecting: 'Conectando con el servicio de validación…',
    checking: 'Comprobando su certificado…',
    cancelling: 'Cancelando…',
  },
  verdicts: {
    OK: ['Certificado aceptado', (provider) => `Todo listo: ${provider} recibe el resultado automáticamente.`],
    CHK: [
      'Hace falta una revisión manual',
      (provider) =>
        `No pudimos confirmarlo en línea. Pruebe otro certificado o muestre sus documentos al personal de ${provider}.`,
    ],
    NOK: [
      'Certificado no aceptado',
      (provider) => `No es válido para esta reserva. Pruebe otro certificado o póngase en contacto con ${provider}.`,
    ],
  },
  reasonsElsewhere: 'Los motivos no se guardan. Solo se muestran en la app o la ventana que envió el certificado.',
  party: {
    stages: {
      start: () => [
        'Añada los certificados de todos',
        'Elija todos los archivos a la vez. Un solo PDF puede contener los certificados de todo el grupo.',
      ],
      more: (provider) => [
        'Aún no están todos listos',
        `Añada lo que falta o muestre sus documentos al personal de ${provider}.`,
      ],
      staff: (provider) => [
        'Diríjase al personal',
        `El personal de ${provider} ha rechazado un certificado. Solo el personal puede cambiarlo.`,
      ],
      cleared: (provider) => [
        'Todos están listos para viajar',
        `Todo listo: ${provider} recibe los resultados automáticamente.`,
      ],
    },
    states: {
      waiting: 'Se necesita un certificado',
      declined: 'Envío rechazado. Aún puede enviar un certificado',
      'not-required': 'No se necesita certificado',
      OK: 'Aceptado',
      CHK: 'Se necesita una comprobación manual',
      NOK: 'No aceptado',
      staffAccepted: 'Aceptado por el personal',
      staffRefused: 'Rechazado por el personal',
    },
    travellers: 'Viajeros',
    found: 'Certificados encontrados',
    useFor: 'Usar para',
    nobody: 'Nadie: no enviar',
    noneFor: (names) => `Aún no hay certificado para: ${names}. Puede añadir más después.`,
    otherFiles: 'Elegir otros archivos',
    sendTitle: '¿Enviar estos certificados?',
    sendNothing: 'No enviar nada',
    stillNeeded: (types) => `No se envía nada para esta comprobación. Necesita uno de estos: ${types}.`,
    declineHint: 'Si rechaza, no se envía nada. Puede volver más tarde.',
    declined: 'No se ha enviado nada. Añada los certificados cuando quiera o muéstrelos al personal en persona.',
    useApp: 'Usar una aplicación',
    appTitle: (name) => `Aplicación de ${name}`,
    appNeeds:
      'Muchas aplicaciones solo ofrecen un certificado si la reserva tiene todos los nombres de pila y la fecha de nacimiento tal como figuran en él. Si la suya no ofrece ninguno, vuelva atrás y añada el archivo.',
  },
  notices: {
    incomplete: [
      'Este enlace está incompleto',
      'Vuelva a su reserva y abra desde allí la comprobación del certificado.',
    ],
    expired: ['Este enlace ha caducado', 'Vuelva a su reserva e inicie de nuevo la comprobación del certificado.'],
    closed: ['Esta comprobación ha finalizado', 'Se canceló o ha caducado. Vuelva a su reserva para iniciar otra.'],
    cancelled: [
      'Comprobación cancelada',
      'Este certificado no se envió. Muéstrelo al personal o vuelva a su reserva para empezar de nuevo.',
    ],
    notCancelled: [
      'Aún no se ha cancelado',
      'Este certificado no se envió, pero su cancelación no llegó. Compruebe su conexión y vuelva a intentarlo.',
    ],
    unavailable: [
      'El servicio no está disponible',
      'Compruebe su conexión y vuelva a intentarlo en unos minutos. También puede mostrar su certificado al personal.',
    ],
    interrupted: [
      'La comprobación se interrumpió',
      'Tardó demasiado o se inició de nuevo en otro lugar. Vuelva a intentarlo.',
    ],
    unsafe: [
      'Nos detuvimos por su seguridad',
      'No se pudo verificar la respuesta del servicio. Compruebe la fecha y la hora del dispositivo y reinténtelo, o muestre su certificado al personal.',
    ],
    tooManyAttempts: [
      'Demasiados intentos',
      'Vuelva a su reserva para iniciar otra comprobación o muestre su certificado al personal.',
    ],
  },
};
