// The identifiers that gateways publish, in Spanish. The kinds of alarm and the usual sensors come from the station, which
// also puts them in its messages.

export const terms = new Map(Object.entries({
  critical: 'crítica',
  warning: 'advertencia',
  info: 'información',

  online: 'en línea',
  offline: 'sin conexión',
  unknown: 'desconocido',
  not_known: 'sin datos',
  no_state: 'sin estado',
  stale: 'desactualizado',
  ready: 'lista',
  starting: 'iniciando',
  fault: 'con falla',

  coordinator: 'coordinador',
  router: 'enrutador',
  end_device: 'dispositivo final',

  very_strong: 'muy fuerte',
  strong: 'fuerte',
  moderate: 'moderado',
  weak: 'débil',

  pass: 'aprobada',
  marginal: 'al límite',
  fail: 'fallida',

  voltage: 'voltaje',
  supply: 'alimentación',
  battery: 'batería',
  serial_data: 'datos seriales',

  alarm: 'alarma',
  site: 'todo el sitio',
  gateway: 'pasarela',
  outbox: 'cola de salida',

  load_failed: 'no se pudo cargar',
  crashed: 'falló al ejecutarse',
  hung: 'se bloqueó',
  restarted: 'se reinició varias veces',
  damaged: 'archivo dañado',
  no_config: 'no pudo usar la configuración',
  no_broker: 'no llegó al bróker',
  no_radio: 'no encontró la radio',

  first_start: 'primer arranque',
  cut_off: 'corte de energía',
  stopped: 'detenido',
  requested: 'solicitado',
  config_changed: 'cambio de configuración',
  uptime_limit: 'límite de tiempo en marcha',
  sequence_exhausted: 'numeración agotada',
  stalled: 'bloqueo',
}));
