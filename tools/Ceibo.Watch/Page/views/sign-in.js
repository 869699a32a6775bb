// Signing in and out, where the page has accounts.

import { post } from '../base/api.js';
import { redraw } from '../base/choices.js';
import { enteredIn, field, say } from '../base/dialog.js';
import { h } from '../base/dom.js';
import { t } from '../base/language.js';
import { badge, button } from '../base/widgets.js';

/** @import { Feed } from '../model/feed.js' */

export class SignInForm {
  /** @type {string | undefined} */
  #error;
  #waiting = false;

  /** @param {Feed} feed */
  view(feed) {
    return h('form', { class: 'panel fields', onsubmit: event => this.#submit(event, feed) },
      h('h2', { class: 'proper' }, t('Sign in')),
      h('p', { class: 'quiet' }, t('This page shows no alarms until you sign in.')),
      field(t('Name'), { name: 'name', required: true, autocomplete: 'username', autocapitalize: 'none' }),
      field(t('Password'), { name: 'password', type: 'password', required: true, autocomplete: 'current-password' }),
      h('p', { id: 'sign-in-error', role: 'alert' }, this.#error && badge('critical', this.#error)),
      h('button', { class: 'primary', 'aria-disabled': this.#waiting && 'true' }, t('Sign in')));
  }

  /** @param {Event} event @param {Feed} feed */
  async #submit(event, feed) {
    event.preventDefault();
    if (this.#waiting) {
      return;
    }
    const entered = enteredIn(event);
    [this.#waiting, this.#error] = [true, undefined];
    redraw();
    this.#error = (await post('sign-in', { name: entered('name'), password: entered('password') })).error;
    this.#waiting = false;
    redraw();
    feed.pollNow();
  }
}

/** @param {Feed} feed */
export function signOutButton(feed) {
  const signOut = async () => {
    const { error } = await post('sign-out', {});
    if (error) {
      say(error, 'critical');
    }
    feed.pollNow();
  };
  return feed.status?.account && [
    h('span', { id: 'account', class: 'wide-only' }, feed.status.account),
    button(t('Sign out'), signOut, { id: 'sign-out', class: 'plain' }),
  ];
}
