// Every phrase of the page in Spanish, keyed by its English wording.

import { mesh } from './mesh.js';
import { status } from './status.js';

export const phrases = { ...status, ...mesh };
