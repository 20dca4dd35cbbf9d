# Prometheus alert rules for appliances that are scraped as the job "levelwire". docs/guides/runbook.md says what to do about each.
# Every alarm is in one of the first three rules, and its alert lasts ten minutes from when it was last raised.
groups:
  - name: levelwire
    rules:
      - alert: LevelwireCriticalAlarm
        expr: time() - levelwire_last_alarm_timestamp_seconds{alarm=~"feed-gap|old-ticks|close-on-old-inputs|disk-filling|disk-low|outputs-dropped|no-leader|driver-lost"} < 600
        labels: {severity: critical}
        annotations:
          summary: "Alarm {{ $labels.alarm }} on {{ $labels.instance }}"

      - alert: LevelwireAlarm
        expr: time() - levelwire_last_alarm_timestamp_seconds{alarm=~"close-awaits-prices|hold|price-band|source-behind|clock-drift|snapshot-failed|archive-failed|torn-tail|console-ended|driver-error"} < 600
        labels: {severity: warning}
        annotations:
          summary: "Alarm {{ $labels.alarm }} on {{ $labels.instance }}"

      # The feed falls silent every evening. Route it to a pager in your market's hours.
      - alert: LevelwireNotice
        expr: time() - levelwire_last_alarm_timestamp_seconds{alarm=~"hold-ended|feed-silent"} < 600
        labels: {severity: info}
        annotations:
          summary: "Alarm {{ $labels.alarm }} on {{ $labels.instance }}"

      - alert: LevelwireUnreachable
        expr: up{job="levelwire"} == 0 or absent(up{job="levelwire"})
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No metrics from {{ $labels.instance }}: the appliance, its driver or its console has ended"

      - alert: LevelwireStalled
        expr: levelwire_up == 0
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: "The core thread on {{ $labels.instance }} is not running"

      - alert: LevelwireDiskFullWithinADay
        expr: levelwire_disk_full_seconds < 86400
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The appliance on {{ $labels.instance }} stops for lack of disk in {{ $value | humanizeDuration }}"

      - alert: LevelwireDiskNearlyFull
        expr: levelwire_disk_free_bytes / levelwire_disk_size_bytes < 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The journal's disk on {{ $labels.instance }} has {{ $value | humanizePercentage }} free"

      - alert: LevelwireClockDrift
        expr: abs(levelwire_clock_drift_seconds) > 0.1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The appliance's clock on {{ $labels.instance }} is {{ $value | humanizeDuration }} off the system's"
