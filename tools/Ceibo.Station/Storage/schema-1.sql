-- Version 1 of the history, for SQLite and PostgreSQL alike. {id} and {clustered} stand for the two things that they spell differently.
-- Columns that end in _ms are Unix milliseconds; hour and day count from 1970 in UTC.

CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE gateways (
  name TEXT PRIMARY KEY,
  state TEXT,
  state_ms BIGINT,
  health_ms BIGINT,
  -- A station was listening for this gateway until then.
  listened_ms BIGINT NOT NULL,
  wiped_ms BIGINT NOT NULL DEFAULT 0,
  -- The last alarms/active, until it has been compared with the log.
  active TEXT,
  active_ms BIGINT,
  active_retained INTEGER
);

CREATE TABLE nodes (
  id {id},
  gateway TEXT NOT NULL,
  address TEXT NOT NULL,
  name TEXT,
  role TEXT,
  lat DOUBLE PRECISION,
  lon DOUBLE PRECISION,
  UNIQUE (gateway, address)
);

CREATE TABLE sensors (id {id}, node_id BIGINT NOT NULL, name TEXT NOT NULL, unit TEXT, UNIQUE (node_id, name));

-- The large tables are ordered by hour or day first. New rows then touch only a few pages, old ones are deleted as a range,
-- and one node's rows still lie together within each hour.
CREATE TABLE readings (
  hour BIGINT NOT NULL,
  node_id BIGINT NOT NULL,
  time_ms BIGINT NOT NULL,
  boot BIGINT NOT NULL,
  seq BIGINT NOT NULL,
  -- 0 when the gateway did not know the time, and time_ms is that of the arrival.
  timed INTEGER NOT NULL,
  -- A JSON object of values by sensors.id.
  numbers TEXT,
  serial_text TEXT,
  serial_hex TEXT,
  PRIMARY KEY (hour, node_id, time_ms, boot, seq)
) {clustered};

CREATE TABLE sensor_hours (
  day BIGINT NOT NULL,
  sensor_id BIGINT NOT NULL,
  hour BIGINT NOT NULL,
  samples BIGINT NOT NULL,
  total DOUBLE PRECISION NOT NULL,
  lowest DOUBLE PRECISION NOT NULL,
  highest DOUBLE PRECISION NOT NULL,
  PRIMARY KEY (day, sensor_id, hour)
) {clustered};

CREATE TABLE links (
  id {id},
  from_id BIGINT NOT NULL,
  to_id BIGINT NOT NULL,
  last_lqi BIGINT,
  last_lqi_ms BIGINT,
  rssi_method TEXT,
  sensitivity_dbm DOUBLE PRECISION,
  UNIQUE (from_id, to_id)
);

CREATE TABLE link_samples (
  hour BIGINT NOT NULL,
  link_id BIGINT NOT NULL,
  time_ms BIGINT NOT NULL,
  rssi_dbm DOUBLE PRECISION,
  lqi BIGINT,
  distance_m DOUBLE PRECISION,
  expected_dbm DOUBLE PRECISION,
  PRIMARY KEY (hour, link_id, time_ms)
) {clustered};

CREATE TABLE link_hours (
  day BIGINT NOT NULL,
  link_id BIGINT NOT NULL,
  hour BIGINT NOT NULL,
  samples BIGINT NOT NULL,
  total DOUBLE PRECISION NOT NULL,
  squares DOUBLE PRECISION NOT NULL,
  lowest DOUBLE PRECISION,
  highest DOUBLE PRECISION,
  lqi_samples BIGINT NOT NULL,
  lqi_total BIGINT NOT NULL,
  distance_m DOUBLE PRECISION,
  expected_dbm DOUBLE PRECISION,
  PRIMARY KEY (day, link_id, hour)
) {clustered};

-- Alarm events, losses and range tests, each with its payload as it came.
CREATE TABLE events (
  id {id},
  gateway TEXT NOT NULL,
  kind TEXT NOT NULL,
  subject TEXT NOT NULL,
  time_ms BIGINT NOT NULL,
  timed INTEGER NOT NULL,
  boot BIGINT,
  seq BIGINT,
  alarm_number BIGINT,
  payload TEXT NOT NULL,
  UNIQUE (gateway, boot, seq, kind, subject, time_ms)
);
CREATE INDEX events_by_time ON events (kind, time_ms);
CREATE INDEX events_by_alarm ON events (alarm_number);

-- What tells a second copy of an event that came without a time.
CREATE TABLE untimed (
  gateway TEXT NOT NULL,
  boot BIGINT NOT NULL,
  seq BIGINT NOT NULL,
  fingerprint BIGINT NOT NULL,
  arrived_ms BIGINT NOT NULL
);
CREATE INDEX untimed_by_id ON untimed (gateway, boot, seq);

-- subject is a node's address, or 'gateway'. state is online, offline or unknown.
CREATE TABLE availability (id {id}, gateway TEXT NOT NULL, subject TEXT NOT NULL, time_ms BIGINT NOT NULL, state TEXT NOT NULL);
CREATE INDEX availability_by_subject ON availability (gateway, subject, id);

-- One row from each raising of an alarm to its clearing. source is event, list (alarms/active) or station.
CREATE TABLE alarms (
  number {id},
  gateway TEXT NOT NULL,
  id TEXT NOT NULL,
  kind TEXT NOT NULL,
  severity TEXT NOT NULL,
  subject TEXT NOT NULL,
  name TEXT,
  lat DOUBLE PRECISION,
  lon DOUBLE PRECISION,
  message TEXT NOT NULL,
  evidence TEXT NOT NULL,
  source TEXT NOT NULL,
  raised_ms BIGINT NOT NULL,
  timed INTEGER NOT NULL,
  arrived_ms BIGINT NOT NULL,
  cleared_ms BIGINT,
  cleared_message TEXT,
  acknowledged_by TEXT,
  acknowledged_ms BIGINT,
  note TEXT
);
CREATE INDEX alarms_by_id ON alarms (id, gateway, number);
CREATE INDEX alarms_raised ON alarms (number) WHERE cleared_ms IS NULL;

-- Every shelving is kept. The newest row of an alarm's id is the one in force.
CREATE TABLE shelves (
  number {id},
  gateway TEXT NOT NULL,
  id TEXT NOT NULL,
  shelved_by TEXT NOT NULL,
  shelved_ms BIGINT NOT NULL,
  until_ms BIGINT NOT NULL,
  note TEXT
);
CREATE INDEX shelves_by_id ON shelves (gateway, id, number);

CREATE TABLE channels (
  name TEXT PRIMARY KEY,
  -- Deliveries have been queued for the alarms up to this number.
  queued_to BIGINT NOT NULL,
  failures BIGINT NOT NULL DEFAULT 0,
  failing_ms BIGINT,
  problem TEXT,
  sent_ms BIGINT
);

-- stage is raise (not yet told), clear (told, and its clearing is still to be told) or done.
CREATE TABLE deliveries (
  id {id},
  alarm_number BIGINT NOT NULL,
  channel TEXT NOT NULL,
  after_s BIGINT NOT NULL,
  stage TEXT NOT NULL,
  due_ms BIGINT NOT NULL,
  attempts BIGINT NOT NULL DEFAULT 0,
  claimed_by TEXT,
  told_ms BIGINT,
  UNIQUE (alarm_number, channel, after_s)
);
CREATE INDEX deliveries_open ON deliveries (channel) WHERE stage <> 'done';
