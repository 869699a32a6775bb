// Lets a view, which is drawn many times a minute, ask the server for something only when it needs to.

import { redraw } from './choices.js';

/** @import { Answer } from './api.js' */

export class Loader {
  #subject = '';
  #revision = '';
  /** @type {Answer | undefined} */
  #answer;
  #loading = false;

  /**
   * The latest answer about `subject`, or undefined until the first. A new `revision` loads it again, and the old answer stands meanwhile.
   * @param {unknown} subject @param {unknown} revision @param {() => Promise<Answer>} load
   */
  get(subject, revision, load) {
    const [subjectKey, revisionKey] = [JSON.stringify(subject), JSON.stringify(revision)];
    if (subjectKey !== this.#subject) {
      this.#answer = undefined;
    }
    if (subjectKey !== this.#subject || (revisionKey !== this.#revision && !this.#loading)) {
      [this.#subject, this.#revision, this.#loading] = [subjectKey, revisionKey, true];
      void load().then(answer => {
        if (subjectKey === this.#subject) {
          this.#loading = false;
          this.#keep(answer);
        }
      });
    }
    return this.#answer;
  }

  /** @param {Answer} answer */
  #keep(answer) {
    if (JSON.stringify(answer) !== JSON.stringify(this.#answer)) {
      this.#answer = answer;
      redraw();
    }
  }
}
