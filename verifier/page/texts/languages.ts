import type { Languages } from '#ui/texts/languages';
import { de } from './de.js';
import { en, type Texts } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { it } from './it.js';
import { nl } from './nl.js';

export type { Texts };

export const LANGUAGES: Languages<Texts> = [en, de, es, fr, it, nl];
