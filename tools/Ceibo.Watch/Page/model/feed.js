// The page's copy of the topics, kept up to date from the server, and its one request.

const POLL_MS = 500;
const HIDDEN_POLL_MS = 5000;
const POLL_TIMEOUT_MS = 10000;

export class Feed {
  /** Gateway name → topic path → messages, oldest first. */
  gateways = new Map();
  /** Only this gateway's nodes and links are fetched. */
  shown;
  status = {};
  serverLost = false;
  #epoch;
  #clockOffsetMs = 0;
  #wake = () => {};

  /** The server's time, since a phone in the field may have the wrong one. */
  get now() {
    return Date.now() + this.#clockOffsetMs;
  }

  get live() {
    return !this.serverLost && !this.status.brokerProblem;
  }

  show(gateway) {
    if (gateway !== this.shown) {
      this.shown = gateway;
      this.#epoch = undefined;
      this.#wake();
    }
  }

  /** Polls for ever. `onPoll` is told whether anything has changed. */
  async run(onPoll) {
    document.addEventListener('visibilitychange', () => this.#wake());
    for (;;) {
      const shown = this.shown;
      const answer = await this.#fetchChanges();
      this.serverLost = !answer;
      if (answer && shown === this.shown) {
        this.#apply(answer);
      }
      try {
        onPoll(answer?.changes.length > 0);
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

  async #fetchChanges() {
    const query = new URLSearchParams({ gateway: this.shown ?? '', ...(this.#epoch && { epoch: this.#epoch, after: this.status.version }) });
    try {
      const response = await fetch(`api/changes?${query}`, { signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });
      return response.ok ? await response.json() : undefined;
    } catch {
      return undefined;
    }
  }

  #apply({ changes, gateways, ...status }) {
    const kept = status.epoch === this.#epoch ? this.gateways : new Map();
    this.gateways = new Map(gateways.map(name => [name, kept.get(name) ?? new Map()]));
    for (const { gateway, path, messages } of changes) {
      if (messages.length > 0) {
        this.gateways.get(gateway).set(path, messages);
      } else {
        this.gateways.get(gateway)?.delete(path);
      }
    }
    this.status = status;
    this.#epoch = status.epoch;
    this.#clockOffsetMs = status.now - Date.now();
  }
}

/** Resolves to the gateway's answer, or to an error in the same form. */
export async function requestRangeTest(order) {
  try {
    const response = await fetch('api/range-test', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(order),
    });
    return await response.json();
  } catch {
    return { status: 'error', error: 'No answer from ceibo watch.' };
  }
}
