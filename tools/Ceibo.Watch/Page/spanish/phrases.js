// Every phrase of the page in Spanish, keyed by its English wording.

import { manage } from './manage.js';
import { mesh } from './mesh.js';
import { station } from './station.js';
import { status } from './status.js';

export const phrases = { ...status, ...mesh, ...manage, ...station };
