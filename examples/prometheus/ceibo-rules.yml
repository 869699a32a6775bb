# The faults that a station cannot be trusted to tell of by itself.
groups:
  - name: ceibo
    rules:
      - alert: CeiboStationDown
        expr: up{job="ceibo"} == 0
        for: 2m
      - alert: CeiboStationDeaf
        expr: ceibo_broker_up == 0 or ceibo_history_up == 0
        for: 2m
      - alert: CeiboChannelFailing
        expr: ceibo_channel_failures >= 3
