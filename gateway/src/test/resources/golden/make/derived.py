"""Futures indices through their rolls, and every derived type. May 2025 ends on a Saturday, which a hedge must handle."""

from datetime import date, time, timedelta

from market import NEW_YORK_HOURS, Market, new_york, weekdays, write_csv, write_indices
from messages import clock, closes, trade

BASE = date(2025, 4, 28)
PRICES = dict(ESM2025=5550, ESU2025=5601, ESZ2025=5650, DXM2025=99.2, DXU2025=98.8, DXZ2025=98.5, ALDER=51, BIRCH=120)
PRICES |= {f"BTC{month}2025": 95_000 + 600 * i for i, month in enumerate("KMNQ")}
PRICES |= {f"HTE{month}2025": 1800 + 12 * i for i, month in enumerate("KMNQ")}
PRICES |= {"USD/BRL": 5.65, "USD/KRW": 1436.0, "EUR/USD": 1.138}


def indices():
    def futures(name, **keys):
        return {"id": name, "type": "futures", **usual, **NEW_YORK_HOURS, "interval": "2h", "max_age": "3h", **keys}

    def derived(name, kind, underlying="ES", **keys):
        return {"id": name, "type": kind, "underlying": underlying, **usual, **keys}

    usual = dict(base_date=BASE, decimals=6)
    es = dict(root="ES", months="HMUZ")
    legs = [dict(root="BTC", supply="BTC@SUPPLY"), dict(root="HTE", supply="HTE@SUPPLY")]
    return [
        futures("ES", **es, roll_after=[8, 7, 6], open=time(18), close=time(17), interval="4h"),
        futures("ES-TICK", **es, roll_after=[5], interval="tick", decimals=2, band=0.2),
        futures("ES-SPOT", **es, roll_after=[8, 7, 6], **{"return": "spot"}),
        futures("ES-TWAP", **es, roll_after=[5], twap_from=time(14), twap_to=time(16)),
        futures("DX", root="DX", months="HMUZ", roll_after=[4, 3], cut_off="2h"),
        futures("BTC-DAILY", root="BTC", months="FGHJKMNQUVXZ", roll="daily"),
        futures("BTC-MAY", root="BTC", months="FGHJKMNQUVXZ", contract="BTCK2025"),
        futures("CRYPTO", legs=legs, months="FGHJKMNQUVXZ", roll_after=[6, 5, 4], reweight_months=[5, 6]),
        {"id": "STOCKS", "type": "equity", **usual, **NEW_YORK_HOURS, "interval": "2h"},
        derived("TBILL", "total-return", rate="BILL", convention="tbill"),
        derived("ACT360", "total-return", "DX", rate="OVERNIGHT", convention="act360", accrual="business"),
        derived("QUANTO", "quanto", fx="USD/BRL"),
        derived("CDI", "total-return", "QUANTO", rate="DI", convention="cdi", rate_lag=0),
        derived("IN-EUR", "currency", "ES-TICK", fx="USD/EUR", decimals=2),
        derived("HEDGED", "hedged", "TBILL", fx="USD/KRW", forward="USD/KRW@1M"),
        derived("HEDGED-LATE", "hedged", "STOCKS", fx="USD/KRW", forward="USD/KRW@1M", base_date=date(2025, 5, 22)),
        derived("HEDGED-SPOT", "hedged", "STOCKS", fx="USD/BRL"),
        derived("DYNAMIC", "dynamic-participation", window=5, base_date=date(2025, 5, 6)),
        derived("INVERSE", "leveraged", factor=-2, rate="OVERNIGHT"),
        derived("MAY-3X", "leveraged", "BTC-MAY", factor=3),
        derived("FEE-PERCENT", "decrement", "TBILL", percent=4.5),
        derived("FEE-POINTS", "decrement", "STOCKS", points=50),
        derived("RISK", "risk-control", target=0.1, rate="OVERNIGHT"),
        derived("FAIR-STOCKS", "fair-value", "STOCKS"),
        derived("FAIR-ES", "fair-value"),
    ]


def close(market, day):
    extra = {"OVERNIGHT": 4.3 + day.day / 100, "DI": 14.65, "BTC@SUPPLY": 19_850_000 + day.month * 13_000}
    extra |= {"HTE@SUPPLY": 120_700_000 - day.month * 90_000, "USD/KRW@1M": round(market.prices["USD/KRW"] - 3.1, 2)}
    if day.weekday() == 0:
        extra |= {"BILL": 4.2 + day.day / 200, "ALDER@FV": 1.004, "ESM2025@FV": 0.998}
    missing = {date(2025, 5, 28): ["USD/KRW@1M", "OVERNIGHT"], date(2025, 6, 10): ["DXU2025"]}.get(day, [])
    return market.close(day, missing, 0.008, {symbol: round(price, 4) for symbol, price in extra.items() if symbol not in missing})


def record(golden):
    market = Market(2, PRICES)
    write_indices(golden.folder, indices())
    write_csv(golden.folder / "compositions.csv", "date,basket,symbol,shares", [(BASE, "STOCKS", "ALDER", 900), (BASE, "STOCKS", "BIRCH", 400)])
    write_csv(golden.folder / "disruptions.csv", "date,symbol", [(date(2025, 5, 22), "HTE")])
    for day in weekdays(BASE, date(2025, 5, 23)):
        close(market, day)
    market.write_closes(golden.folder / "closes.csv")

    golden.start("--clock", "feed")
    golden.send(clock(new_york(date(2025, 5, 26), "12:00"), history=True))
    last = date(2025, 6, 17)
    for day in weekdays(date(2025, 5, 27), last):
        golden.send(*market.ticks(new_york(day - timedelta(1), "18:30"), new_york(day, "09:30"), 15))
        golden.send(*market.ticks(new_york(day, "09:30"), new_york(day, "15:00"), 70))
        if day == date(2025, 6, 9):
            golden.ctl("disrupt", "ES", day)
            golden.ctl("closure", "NYSE", date(2025, 6, 13))
        if day == date(2025, 6, 4):
            golden.send(trade(new_york(day, "15:00"), "DXM2025", -1.5), clock(new_york(day, "15:31")))
        if day in (date(2025, 5, 30), date(2025, 6, 10), last):
            golden.mark_snapshot()
        if day == last:
            break
        golden.send(*market.ticks(new_york(day, "15:35"), new_york(day, "17:05"), 20))
        if day == date(2025, 6, 2):
            golden.mark_snapshot()
        golden.send(*closes(day, close(market, day)))
        if day in (date(2025, 5, 30), date(2025, 6, 10)):
            golden.mark_snapshot()
    golden.stop()

    golden.take_snapshots()
    market.write_closes(golden.folder / "closes.csv")
    market.write_ticks(golden.more_ticks, new_york(last, "15:01"), new_york(last + timedelta(1), "12:00"), 150)
    golden.keep_continuation()
    write_csv(golden.root / "restated-closes.csv", "date,symbol,price", [("2025-05-30", "ESM2025", 5500), ("2025-05-30", "USD/KRW", 1400)])
    golden.keep_output("dump", "./journal", "--format", "jsonl", "--from", "2025-05-30", "--to", "2025-06-02")
    for index, moment in (("HEDGED", "2025-05-30"), ("HEDGED", "2025-06-02T12:00"), ("CRYPTO", "2025-06-03T12:00"), ("ES", "2025-06-11")):
        golden.keep_output("explain", "./journal", index, "--at", moment)
    for index in ("ES-SPOT", "RISK"):
        golden.keep_output("explain", "./journal", index, "--from", "2025-06-05", "--to", "2025-06-12")
    golden.keep_output("restate", "./journal", "--closes", "./restated-closes.csv")
