export type { QrContent } from '#shared/protocol/messages';
