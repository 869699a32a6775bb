// How far an update of the gateway has come, and how the last one ended.

import { h } from '../base/dom.js';
import { number, object, text } from '../base/fields.js';
import { figure, UNKNOWN } from '../base/format.js';
import { language, t, term } from '../base/language.js';
import { badge } from '../base/widgets.js';

/** @import { Fields } from '../base/fields.js' */
/** @import { Phrase } from '../base/language.js' */
/** @import { Level } from '../base/widgets.js' */

const STATES = new Map(/** @type {[string, [Level, Phrase]][]} */ ([
  ['receiving', ['info', 'Receiving version {version}: {percent}']],
  ['paused', ['warning', 'The transfer of version {version} has paused at {percent}']],
  ['restarting', ['info', 'Restarting into version {version}']],
  ['trial', ['info', 'Version {version} is on trial. If it fails, the previous one returns.']],
  ['installed', ['good', 'Version {version} was installed']],
  ['rolled_back', ['warning', 'Version {version} failed and was rolled back.']],
]));

/** @param {Fields} health */
export function updateStatus(health) {
  const update = object(health.update);
  const [level, phrase] = STATES.get(text(update.state) ?? '') ?? [];
  const percent = number(update.percent, 0, 100);
  const reason = text(update.reason);
  return level && phrase && h('p', { id: 'update' },
    badge(level, t(phrase, { version: text(update.target) ?? UNKNOWN, percent: figure(percent, '%') })),
    ' ',
    language() === 'en' ? text(update.message) : reason && `(${term(reason)})`,
    percent !== undefined && h('progress', { max: 100, value: percent, 'aria-label': t('Update') }));
}
