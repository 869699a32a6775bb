-- What Grafana and other readers of a PostgreSQL history use. Columns are only ever added to these views.

CREATE INDEX readings_by_time ON readings USING brin (to_timestamp(time_ms / 1000.0)) WITH (autosummarize = on);
CREATE INDEX sensor_hours_by_time ON sensor_hours USING brin (to_timestamp(hour * 3600)) WITH (autosummarize = on);
CREATE INDEX link_samples_by_time ON link_samples USING brin (to_timestamp(time_ms / 1000.0)) WITH (autosummarize = on);
CREATE INDEX link_hours_by_time ON link_hours USING brin (to_timestamp(hour * 3600)) WITH (autosummarize = on);

CREATE VIEW named_nodes AS
SELECT gateway, address AS node, coalesce(name, address) AS name, role, lat, lon FROM nodes;

CREATE VIEW named_sensors AS
SELECT n.gateway, n.address AS node, coalesce(n.name, n.address) AS name, s.name AS sensor, s.unit
FROM sensors s JOIN nodes n ON n.id = s.node_id;

-- The + 0, here and in named_links, keeps the planner from reading the whole primary key to find one node or link.
CREATE VIEW named_readings AS
SELECT to_timestamp(r.time_ms / 1000.0) AS time, n.gateway, n.address AS node, coalesce(n.name, n.address) AS name, s.name AS sensor,
  (r.numbers::json ->> s.id::text)::double precision AS value, s.unit, r.boot, r.seq
FROM readings r JOIN sensors s ON s.node_id = r.node_id + 0 JOIN nodes n ON n.id = s.node_id
WHERE r.numbers::json ->> s.id::text IS NOT NULL;

CREATE VIEW named_reading_hours AS
SELECT to_timestamp(h.hour * 3600) AS time, n.gateway, n.address AS node, coalesce(n.name, n.address) AS name, s.name AS sensor,
  h.total / h.samples AS mean, h.lowest AS min, h.highest AS max, h.samples, s.unit
FROM sensor_hours h JOIN sensors s ON s.id = h.sensor_id JOIN nodes n ON n.id = s.node_id;

CREATE VIEW named_links AS
SELECT to_timestamp(s.time_ms / 1000.0) AS time, a.gateway, a.address AS from_node, coalesce(a.name, a.address) AS from_name,
  b.address AS to_node, coalesce(b.name, b.address) AS to_name, s.rssi_dbm, s.expected_dbm, s.lqi, s.distance_m
FROM link_samples s JOIN links l ON l.id = s.link_id + 0 JOIN nodes a ON a.id = l.from_id JOIN nodes b ON b.id = l.to_id;

CREATE VIEW named_link_hours AS
SELECT to_timestamp(h.hour * 3600) AS time, a.gateway, a.address AS from_node, coalesce(a.name, a.address) AS from_name,
  b.address AS to_node, coalesce(b.name, b.address) AS to_name, h.total / nullif(h.samples, 0) AS rssi_dbm, h.expected_dbm,
  h.lqi_total::double precision / nullif(h.lqi_samples, 0) AS lqi, h.distance_m
FROM link_hours h JOIN links l ON l.id = h.link_id JOIN nodes a ON a.id = l.from_id JOIN nodes b ON b.id = l.to_id;

CREATE VIEW named_alarms AS
SELECT to_timestamp(raised_ms / 1000.0) AS time, to_timestamp(cleared_ms / 1000.0) AS cleared, gateway, id, kind, severity, subject,
  coalesce(name, subject) AS name, lat, lon, message, acknowledged_by, to_timestamp(acknowledged_ms / 1000.0) AS acknowledged, note
FROM alarms;

CREATE VIEW named_availability AS
SELECT to_timestamp(v.time_ms / 1000.0) AS time, v.gateway, v.subject AS node, coalesce(n.name, v.subject) AS name, v.state
FROM availability v LEFT JOIN nodes n ON n.gateway = v.gateway AND n.address = v.subject;

CREATE VIEW named_range_tests AS
SELECT to_timestamp(e.time_ms / 1000.0) AS time, e.gateway, e.subject AS node, coalesce(n.name, e.subject) AS name,
  e.payload::json ->> 'verdict' AS verdict, e.payload::json AS result
FROM events e LEFT JOIN nodes n ON n.gateway = e.gateway AND n.address = e.subject
WHERE e.kind = 'range_test';
