-- An account for Grafana that can read the views and nothing else. Run this in the history's database, after the station's first start.
CREATE ROLE grafana LOGIN;
GRANT SELECT ON
  named_nodes, named_sensors, named_readings, named_reading_hours, named_links, named_link_hours,
  named_alarms, named_availability, named_range_tests
TO grafana;
