# For /etc/grafana/provisioning/datasources. Grafana takes the password from its own environment.
apiVersion: 1
datasources:
  - name: Ceibo
    uid: ceibo
    type: postgres
    url: 127.0.0.1:5432
    user: grafana
    jsonData:
      database: ceibo
      sslmode: disable
    secureJsonData:
      password: $CEIBO_GRAFANA_PASSWORD
