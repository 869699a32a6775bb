// The page's copy of the topics, kept up to date from the server.

import { apiAddress } from '../base/api.js';
import { language } from '../base/language.js';

/** @import { Fields } from '../base/fields.js' */
/** @typedef {{ arrived: number, retained: boolean, payload: Fields }} Message */
/** @typedef {Map<string, Message[]>} Topics A gateway's messages by topic path, oldest first. */
/**
 * @typedef {object} Status What the server says of itself with each poll.
 * @property {string} epoch
 * @property {number} version
 * @property {number} now
 * @property {string | null} account
 * @property {boolean} mayTest
 * @property {boolean} mayOperate
 * @property {string} broker
 * @property {string | null} brokerProblem
 * @property {boolean} emulated
 * @property {number} malformed
 * @property {number} overLimit
 */
/** @typedef {Status & { gateways: string[], changes: { gateway: string, path: string, messages: Message[] }[] }} Changes */

const UNAUTHORIZED = 401;
const POLL_MS = 500;
const HIDDEN_POLL_MS = 5000;
const POLL_TIMEOUT_MS = 10000;

export class Feed {
  /** @type {Map<string, Topics>} */
  gateways = new Map();
  /** Only this gateway's nodes and links are fetched. @type {string | undefined} */
  shown;
  /** @type {Status | undefined} */
  status;
  /** @type {'connected' | 'lost' | 'signed-out'} */
  server = 'connected';
  /** @type {string | undefined} */
  #epoch;
  #clockOffsetMs = 0;
  /** @type {(value?: unknown) => void} */
  #wake = () => {};

  /** The server's time, since a phone in the field may have the wrong one. */
  get now() {
    return Date.now() + this.#clockOffsetMs;
  }

  get live() {
    return this.server === 'connected' && !this.status?.brokerProblem;
  }

  /** Whether the shown gateway's nodes and links have arrived. */
  get complete() {
    return this.#epoch !== undefined;
  }

  /** @param {string | undefined} gateway */
  show(gateway) {
    if (gateway !== this.shown) {
      this.shown = gateway;
      this.#epoch = undefined;
      this.pollNow();
    }
  }

  pollNow() {
    this.#wake();
  }

  /** Polls for ever. @param {(changed: boolean) => void} onPoll */
  async run(onPoll) {
    document.addEventListener('visibilitychange', () => this.pollNow());
    for (;;) {
      const [shown, serverBefore, wasComplete] = [this.shown, this.server, this.complete];
      const answer = await this.#fetchChanges();
      this.server = typeof answer === 'object' ? 'connected' : answer;
      if (typeof answer === 'object' && shown === this.shown) {
        this.#apply(answer);
      } else if (answer === 'signed-out') {
        [this.gateways, this.status, this.#epoch] = [new Map(), undefined, undefined];
      }
      try {
        onPoll(this.server !== serverBefore || !wasComplete || (typeof answer === 'object' && answer.changes.length > 0));
      } catch (error) {
        reportError(error);
      }
      if (shown === this.shown) {
        await new Promise(resolve => {
          this.#wake = resolve;
          setTimeout(resolve, document.hidden ? HIDDEN_POLL_MS : POLL_MS);
        });
      }
    }
  }

  /** @returns {Promise<Changes | 'lost' | 'signed-out'>} */
  async #fetchChanges() {
    const query = { gateway: this.shown, language: language(), epoch: this.#epoch, after: this.#epoch && this.status?.version };
    try {
      const response = await fetch(apiAddress('changes', query), { signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });
      return response.ok ? await response.json() : response.status === UNAUTHORIZED ? 'signed-out' : 'lost';
    } catch {
      return 'lost';
    }
  }

  /** @param {Changes} answer */
  #apply({ changes, gateways, ...status }) {
    const kept = status.epoch === this.#epoch ? this.gateways : undefined;
    this.gateways = new Map(gateways.map(name => [name, kept?.get(name) ?? new Map()]));
    for (const { gateway, path, messages } of changes) {
      if (messages.length > 0) {
        this.gateways.get(gateway)?.set(path, messages);
      } else {
        this.gateways.get(gateway)?.delete(path);
      }
    }
    this.status = status;
    this.#epoch = status.epoch;
    this.#clockOffsetMs = status.now - Date.now();
  }
}

/** The payload of a retained topic, or no fields at all. @type {(topics: Topics, path: string) => Fields} */
export const latest = (topics, path) => topics.get(path)?.at(-1)?.payload ?? {};
