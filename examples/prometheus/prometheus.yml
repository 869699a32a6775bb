# Scrapes a station on this machine. See docs/station.md.
rule_files: [ceibo-rules.yml]

scrape_configs:
  - job_name: ceibo
    static_configs:
      - targets: ["127.0.0.1:8080"]
