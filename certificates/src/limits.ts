/** Of a certificate's content, in every format. */
export const MAX_INFLATED_BYTES = 64 * 1024;
