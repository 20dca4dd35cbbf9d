# Prometheus alert rules for live feeds that are scraped as the job "levelwire-feed". docs/reference/live-feed.md says what to do about each.
groups:
  - name: levelwire-feed
    rules:
      - alert: LevelwireFeedUnreachable
        expr: up{job="levelwire-feed"} == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No metrics from the feed {{ $labels.instance }}"

      - alert: LevelwireFeedDisconnected
        expr: levelwire_venue_connected == 0
        labels: {severity: critical}
        annotations:
          summary: "The feed {{ $labels.instance }} has no appliance, and discards its ticks"

      - alert: LevelwireFeedLoss
        expr: increase(levelwire_venue_gaps_total[10m]) > 0 or increase(levelwire_venue_book_overflows_total[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "The feed {{ $labels.instance }} has lost packets on both lines, or given up a book"

      - alert: LevelwireFeedLineSilent
        expr: increase(levelwire_venue_feed_packets_total{feed=~"a|b"}[1m]) == 0 and ignoring(feed) sum without(feed) (increase(levelwire_venue_feed_packets_total{feed=~"a|b"}[1m])) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Line {{ $labels.feed }} of channel {{ $labels.channel }} is silent, and the other is not"

      - alert: LevelwireFeedChannelSilent
        expr: sum without(feed) (increase(levelwire_venue_feed_packets_total{feed=~"a|b"}[2m])) == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Channel {{ $labels.channel }} is silent on both lines"

      - alert: LevelwireFeedBadPackets
        expr: increase(levelwire_venue_bad_packets_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The feed {{ $labels.instance }} has skipped malformed packets"

      - alert: LevelwireFeedBust
        expr: increase(levelwire_venue_busts_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The exchange has taken back a trade that the feed {{ $labels.instance }} had sent"
