import { type Static, Type } from '@sinclair/typebox';

/** Where trust data comes from. */
export const Source = Type.Union([Type.String({ minLength: 1 })]);
export type Source = Static<typeof Source>;

/** The part of the service's configuration that says what to trust. */
export interface SourcesConfig {
  /** The configuration file's folder. Every path here is relative to it. */
  folder: string;
  trust: Source[];
  rules: Source[];
  valueSets: Source[];
  revocations: Source[];
  providers: { identity: string; rules: Source[] }[];
  unrestricted: string[];
  refreshSeconds: number;
  maxStaleSeconds: number;
  dataDir: string;
}
