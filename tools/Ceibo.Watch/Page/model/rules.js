// Which of a gateway's rules are disarmed, from its health.

import { list, number, object, text, texts } from '../base/fields.js';

/** @import { Gateway } from './gateways.js' */

/** A time is counted on from the report, since the gateway's clock may not be set. @param {Gateway} gateway @param {number} now */
export const disarmedRules = (gateway, now) => list(gateway.health.disarmed).map(object).flatMap(entry => {
  const rule = text(entry.rule);
  const until = (gateway.healthTime ?? now) + 1000 * (number(entry.remaining_s, 0, 1e9) ?? 0);
  return rule && until > now ? [{ rule, until, nodes: texts(entry.nodes) }] : [];
});
