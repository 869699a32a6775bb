// The one dialog, in which an operator confirms an action and sees it refused, and the line that says that it was done.

import { redraw } from './choices.js';
import { element, h, render } from './dom.js';
import { texts } from './fields.js';
import { t } from './language.js';
import { badge, button } from './widgets.js';

/** @import { Answer } from './api.js' */
/** @import { Attributes, Content, View } from './dom.js' */
/** @import { Fields } from './fields.js' */
/** @import { Level } from './widgets.js' */
/**
 * @typedef {object} Form
 * @property {string} title
 * @property {() => Content} body Drawn again with the page, so that it can show what arrives meanwhile.
 * @property {string} submit
 * @property {boolean} [dangerous]
 * @property {(entered: (name: string) => string) => Answer | Promise<Answer>} send
 * @property {(data: Fields) => string} done What to say once it has worked.
 */

const SAID_FOR_MS = 8000;

const dialog = /** @type {HTMLDialogElement} */ (element('dialog'));

/** @type {{ form: Form, waiting: boolean, error?: string } | undefined} */
let current;
let saidTimer = 0;

/** @param {Form} form */
export function ask(form) {
  current = { form, waiting: false };
  dialog.replaceChildren();
  drawDialog();
  dialog.showModal();
}

export const isAsking = () => dialog.open;

export const closeDialog = () => dialog.close();

/** @param {string} message @param {Level} level */
export function say(message, level) {
  render(element('said'), h('p', null, badge(level, message)));
  clearTimeout(saidTimer);
  saidTimer = setTimeout(() => render(element('said')), level === 'good' ? SAID_FOR_MS : 3 * SAID_FOR_MS);
}

/** Says how a request went, with any warnings of the gateway's. @param {Answer} answer @param {string} done */
export function sayOutcome({ error, data }, done) {
  const warnings = texts(data?.warnings);
  say(error ?? [done, ...warnings].join(' '), error ? 'critical' : warnings.length > 0 ? 'warning' : 'good');
}

export function drawDialog() {
  if (!current) {
    return;
  }
  const { form, waiting, error } = current;
  const style = form.dangerous ? 'primary dangerous' : 'primary';
  render(dialog, h('form', { onsubmit: submit },
    h('h2', { id: 'dialog-title', class: 'proper' }, form.title),
    h('div', { class: 'fields' }, form.body()),
    h('p', { id: 'dialog-error', role: 'alert' }, error && badge('critical', error)),
    h('div', { key: 'buttons', class: 'buttons' },
      // An Enter too many must not remove a node.
      button(waiting ? t('Close') : t('Cancel'), closeDialog, { id: 'dialog-cancel', autofocus: form.dangerous }),
      h('button', { id: 'dialog-submit', class: style, 'aria-disabled': waiting && 'true' }, waiting ? t('Asking…') : form.submit))));
}

/** Reads a form's fields by name. A box that is not ticked gives an empty text. @param {Event} event */
export function enteredIn(event) {
  const fields = new FormData(/** @type {HTMLFormElement} */ (event.target));
  return (/** @type {string} */ name) => String(fields.get(name) ?? '');
}

/** @param {Event} event */
async function submit(event) {
  event.preventDefault();
  const asked = current;
  if (!asked || asked.waiting) {
    return;
  }
  Object.assign(asked, { waiting: true, error: undefined });
  drawDialog();
  const entered = enteredIn(event);
  const { error, data } = await asked.form.send(name => entered(name).trim());
  Object.assign(asked, { waiting: false, error });
  // The request stands even if the dialog was closed meanwhile, so its outcome is said all the same.
  const stillOpen = asked === current && dialog.open;
  if (data) {
    sayOutcome({ data }, asked.form.done(data));
  } else if (!stillOpen) {
    say(error, 'critical');
  }
  if (data && stillOpen) {
    closeDialog();
  }
  redraw();
}

/** @type {(label: string, attributes: Attributes) => View} */
export const field = (label, attributes) =>
  h('label', { key: attributes.name, class: 'field' }, label, h('input', { autocomplete: 'off', ...attributes }));

/** @type {(label: string, name: string) => View} */
export const tickBox = (label, name) => h('label', { key: name }, h('input', { type: 'checkbox', name }), ` ${label}`);

/** The first option is the default. @type {(label: string, name: string, options: [value: string | number, label: string][]) => View} */
export const choice = (label, name, options) => h('label', { key: name, class: 'field' },
  label,
  h('select', { name }, options.map(([value, text]) => h('option', { key: value, value: String(value) }, text))));
