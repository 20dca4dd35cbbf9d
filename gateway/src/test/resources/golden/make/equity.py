"""Families of equity indices through every corporate action, feed fault and operator's command, in feed time."""

import struct
from datetime import date, time, timedelta

from market import NEW_YORK_HOURS, Market, new_york, weekdays, write_actions, write_csv, write_indices
from messages import clock, closes, end_of_day, fx_rate, halt, message, quote, trade
from recording import wait_until

LISTINGS = {
    ("USD", "US"): dict(ALDER=51.2, BIRCH=120.5, CEDAR=20.15, ELM=310, FIR=8.4, HAZEL=77, HOLLY=15, LARCH=42, OAK=64),
    ("EUR", "DE"): dict(AHORN=88.1, BUCHE=23.45, EICHE=145, LINDE=31),
    ("GBP", "GB"): dict(ROWAN=12.34, YEW=5.67),
    ("JPY", "JP"): dict(SUGI=2840, HINOKI=715),
    ("BRL", "BR"): dict(IPE=33.3),
    ("AUD", "AU"): dict(WATTLE=27.8),
}
STOCKS = {symbol: price for prices in LISTINGS.values() for symbol, price in prices.items()}
RATES = {"EUR/USD": 1.142, "GBP/USD": 1.355, "USD/JPY": 144.6, "USD/BRL": 5.56, "AUD/USD": 0.652, "EUR/GBP": 0.843}
TAX = dict(US=0.3, DE=0.26375, JP=0.15315, AU=0.3, GB=0, default=0.15)


def june(day):
    return date(2025, 6, day)


ACTIONS = [
    (june(10), "ALDER", "dividend", dict(amount=0.62)),
    (june(10), "SUGI", "dividend", dict(amount=30)),
    (june(10), "WATTLE", "dividend", dict(amount=0.8, franked=0.6)),
    (june(11), "BIRCH", "split", dict(held=1, new=3, id="birch-split")),
    (june(11), "BIRCH", "split", dict(held=1, new=3, id="birch-split")),
    (june(11), "AHORN", "special_dividend", dict(amount=4.5)),
    (june(11), "IPE", "dividend", dict(amount=0.41, tax=0.15)),
    (june(12), "CEDAR", "dividend", dict(amount=0.2)),
    (june(12), "CEDAR", "stock_dividend", dict(held=20, new=1, tax=0.2)),
    (june(12), "CEDAR", "rights", dict(held=5, new=1, price=15)),
    (june(12), "ROWAN", "treasury_dividend", dict(held=50, new=1)),
    (june(12), "YEW", "rights", dict(held=4, new=1, price=9)),
    (june(13), "ELM", "spin_off", dict(held=2, new=1, other="SAPLING", price=24, eligible="false")),
    (june(13), "BUCHE", "buyback", dict(held=10, new=1, price=27)),
    (june(13), "EICHE", "shares", dict(amount=9_100_000)),
    (june(13), "ALDER", "shares", dict(amount=1_030_000)),
    (june(14), "HINOKI", "dividend", dict(amount=9)),
    (june(16), "YEW", "free_float", dict(amount=0.55)),
    (june(16), "FIR", "insolvency", {}),
    (june(16), "OAK", "dividend", dict(basket="EQUAL")),
    (june(17), "HAZEL", "merger", dict(held=2, new=3, other="ALDER")),
    (june(17), "SUGI", "dividend_correction", dict(amount=34, corrects=june(10))),
    (june(17), "AHORN", "spin_off", dict(held=4, new=1, other="SPROSS", eligible="true")),
    (june(18), "HOLLY", "delisting", dict(price=11)),
    (june(18), "BUCHE", "dividend", dict(amount=0.7)),
    (june(19), "ALDER", "dividend", dict(amount=0.3)),
    (june(20), "IPE", "nationalisation", {}),
    (june(20), "LARCH", "merger", dict(held=1, new=1, other="OAK", eligible="true")),
    (june(23), "LINDE", "delete", {}),
    (june(23), "ROWAN", "split", dict(held=7, new=2)),
    (june(24), "ELM", "dividend", dict(amount=2.1)),
    (june(24), "EICHE", "dividend", dict(amount=3.3)),
    (june(25), "BIRCH", "dividend", dict(amount=0.25)),
    (june(25), "SUGI", "split", dict(held=1, new=2)),
]


def series(name, **keys):
    usual = dict(type="equity", basket="WORLD", base_date=june(9), interval="1h", max_age="2h", decimals=6)
    index = {"id": name, **usual, **NEW_YORK_HOURS, "cut_off": "3h", "publish_composition": False, **keys}
    index["return"] = {"PR": "price", "NR": "net", "GR": "gross"}[name[-2:]]
    return {"withholding": TAX, **index} if name.endswith("NR") else index


def indices():
    berlin = dict(calendar="WEEKDAYS", timezone="Europe/Berlin", open=time(9), close=time(17, 30), cut_off="6h")
    rounded = dict(price_decimals=2, fx_decimals=5, divisor_decimals=3, free_float_decimals=1, cap_factor_decimals=2)
    deferred = dict(share_changes="deferred", review_months=[3, 9], update_months=[6, 12])
    equal = dict(basket="EQUAL", unknown_dividend="zero", publish_composition=True)
    family = []
    for kind in ("PR", "NR", "GR"):
        family += [
            series(f"WORLD-USD-{kind}", publish_composition=True, decimals=2),
            series(f"WORLD-EUR-{kind}", currency="EUR", publish_composition=kind == "NR"),
            series(f"WORLD-JPY-{kind}", currency="JPY", decimals=8),
            series(f"WORLD-GBP-{kind}", currency="GBP", base_date=june(12), base_level=100),
            series(f"MID-{kind}", price="mid", currency="BRL"),
            series(f"LAST-OR-MID-{kind}", price="last-or-mid"),
            series(f"EQUAL-{kind}", phase_days=3, phase_calendar="B3", **equal),
        ]
    return family + [
        series("TREATY-NR", withholding=dict(US=0.15, default=0.1), corrected_countries=["JP"]),
        series("TAXED-NR", currency="EUR", tax_stock_dividends=True, same_day="combined", spin_off_days=2),
        series("DEFERRED-PR", **deferred),
        series("ROUNDED-NR", currency="EUR", rounding="down", decimals=2, divisor=1234567.891, **rounded),
        series("FIXING-GR", currency="EUR", fixing="WM", missing_close="last-trade", decimals=10),
        series("BERLIN-PR", currency="EUR", **berlin),
        series("BERLIN-NR", currency="EUR", **berlin),
        series("TICK-PR", interval="tick", decimals=2, max_age="90min"),
        series("TICK-NR", interval="tick", currency="EUR", price="mid", band=0.1, decimals=3),
        series("BAND-GR", band=0.1, interval="20min", max_age="5min"),
        series("CHANGES-GR", price="last-or-mid", publish_changes=True, decimals=1),
        series("EX-PRICES-NR", weigh_at="ex-prices", currency="AUD", **equal),
        series("RETIRED-PR"),
        dict(id="WORLD-2X", type="leveraged", underlying="WORLD-USD-GR", factor=2, base_date=june(10)),
        dict(id="RETIRED-FEE", type="decrement", underlying="RETIRED-PR", percent=3, base_date=june(9)),
    ]


def write_folder(folder, market):
    write_indices(folder, indices())
    listed = [(symbol, *place) for place, prices in LISTINGS.items() for symbol in prices]
    write_csv(folder / "instruments.csv", "symbol,currency,country", listed + [("SAPLING", "USD", "US"), ("SPROSS", "EUR", "DE")])
    world = [symbol for symbol in STOCKS if symbol != "OAK"]
    rows = [
        (june(9), "WORLD", symbol, 1_000_000 + 713_017 * i, (1, 0.85, 0.63)[i % 3], (1, 1, 1, 0.777)[i % 4])
        for i, symbol in enumerate(world)
    ]
    write_csv(folder / "compositions.csv", "date,basket,symbol,shares,free_float,cap_factor", rows)
    first, second = ["ALDER", "BIRCH", "ELM", "OAK", "SUGI"], ["ALDER", "ELM", "AHORN", "OAK"]
    rows = [(june(9), "EQUAL", symbol, 0.2) for symbol in first] + [(june(16), "EQUAL", symbol, 0.25) for symbol in second]
    write_csv(folder / "compositions-equal.csv", "date,basket,symbol,weight", rows)
    write_actions(folder / "actions.csv", ACTIONS)
    market.close(june(9))
    market.write_closes(folder / "closes.csv")


def go_ex(prices, day):
    """Moves the simulated prices roughly as the day's actions would."""
    for symbol, kind, terms in {(row[1], row[2]): row[1:] for row in ACTIONS if row[0] == day}.values():
        if kind == "split":
            prices[symbol] *= terms["held"] / terms["new"]
        elif kind in ("dividend", "special_dividend"):
            prices[symbol] -= terms.get("amount", 0)
        elif kind == "spin_off":
            prices[terms["other"]] = terms.get("price", 12)
            prices[symbol] -= prices[terms["other"]] * terms["new"] / terms["held"]


def price_faults(golden, prices, day, noon):
    def at(second):
        return noon + timedelta(seconds=second)

    golden.send(trade(at(1), "ALDER", prices["ALDER"] * 10), quote(at(2), "ELM", 3.1, 3.2), halt(at(3), "CEDAR", True))
    golden.send(quote(at(4), "CEDAR", 19, 19.1), halt(at(4), "YEW", True), halt(at(4), "SUGI", True))
    prices["HOLLY"] = round(prices["HOLLY"] * 0.8, 2)
    golden.send(trade(at(5), "HOLLY", prices["HOLLY"]), trade(at(6), "HOLLY", prices["HOLLY"] + 0.01))
    golden.mark_snapshot()
    golden.send(trade(at(7), "HOLLY", prices["HOLLY"]), halt(at(8), "YEW", False), trade(at(9), "ALDER", prices["ALDER"]))
    golden.send(trade(at(-600), "ELM", prices["ELM"]))


def numbered_sources(golden, prices, day, noon):
    def numbered(second, sequence, symbol, source=7):
        return trade(noon + timedelta(seconds=second), symbol, prices[symbol] + sequence / 100, sequence, source)

    golden.send(numbered(1, 1, "ALDER"), numbered(1, 1, "ALDER"), numbered(1, 2, "ELM"), numbered(1, 1, "OAK", 8))
    golden.send(numbered(2, 5, "ALDER"), numbered(2, 2, "ELM"))
    golden.mark_snapshot()
    golden.send(numbered(2, 4, "ALDER"), numbered(2, 3, "BIRCH"), numbered(3, 9, "AHORN"), numbered(9, 10, "ELM"))
    golden.send(numbered(10, 7, "CEDAR"), numbered(11, 6000, "OAK", 8), numbered(20, 1, "ALDER"))
    golden.ctl("reset-source", 7)
    golden.send(numbered(21, 1, "ALDER"), quote(noon + timedelta(seconds=22), "OAK", 63, 65, 2, 7))


def malformed_input(golden, prices, day, noon):
    sound = trade(noon, "ALDER", prices["ALDER"])
    golden.send(sound[:3], sound[:8], sound[:20], sound[:-1], sound + bytes(2000), bytes(40), message(19, "q", 1))
    golden.send(sound[:4] + b"\x01\x00" + sound[6:], struct.pack("<H", 16) + sound[2:24], message(26, ""))
    golden.send(quote(noon, "ELM", 1, 2)[:30], fx_rate(noon, "EUR/USD", 1)[:30], closes(day, STOCKS)[0][:100])
    golden.send(trade(noon, "ALDER", -1), trade(noon, "ALDER", 2e7), fx_rate(noon, "EUR/USD", 0), trade(noon, "NOBODY", 1))
    golden.send(trade(noon - timedelta(hours=2), "ELM", 300), trade(noon + timedelta(days=1), "ELM", 300))
    golden.send(clock(noon + timedelta(days=400)), trade(noon, "ELM", 300, -4, 9), *closes(day, dict(ELM=-3)))
    golden.send(*closes(day + timedelta(days=90), dict(ELM=300)))
    for command in ("hold NOBODY", "bust ELM 1", f"cancel ALDER {june(10)}", "retire NOBODY"):
        golden.ctl(*command.split(), refused=True)


def interventions(golden, prices, day, noon):
    golden.ctl("hold", "WORLD-USD-GR", "--dry-run")
    for command in ("hold WORLD-USD-GR", "hold TICK-PR", "override ELM 290.5", "override AHORN 80", "halt BUCHE", "halt YEW"):
        golden.ctl(*command.split())
    golden.send(trade(noon, "ALDER", prices["ALDER"]), trade(noon, "ALDER", 55.55), trade(noon, "ELM", prices["ELM"]))
    golden.mark_snapshot()
    golden.ctl("bust", "ALDER", 55.55)
    golden.send(clock(noon + timedelta(minutes=40)))
    for command in ("status", "release TICK-PR", "clear ELM", "resume BUCHE"):
        golden.ctl(*command.split())


def late_load(golden, prices, day, noon):
    late = golden.work / "late"
    write_indices(late, [series("LATE-CHF-NR", currency="CHF", base_date=june(18))])
    prices["USD/CHF"] = 0.815
    actions = [(day, "ELM", "dividend", dict(amount=1.75)), (day, "EICHE", "split", dict(held=1, new=2))]
    actions += [(june(18), "YEW", "dividend", dict(amount=50)), (june(23), "CEDAR", "dividend", dict(amount=0.1))]
    write_actions(late / "actions.csv", actions)
    review = ["ALDER", "BIRCH", "CEDAR", "ELM", "OAK", "AHORN", "BUCHE", "EICHE", "LINDE", "ROWAN", "YEW", "SUGI", "WATTLE"]
    rows = [(june(20), "WORLD", symbol, 2_000_000 + 390_001 * i, 0.9) for i, symbol in enumerate(review)]
    write_csv(late / "compositions.csv", "date,basket,symbol,shares,free_float", rows)
    golden.ctl("load", late)
    prices["EICHE"] /= 2
    golden.mark_snapshot()
    golden.ctl("cancel", "CEDAR", june(23))
    write_actions(golden.work / "too-late" / "actions.csv", [(june(11), "ELM", "dividend", dict(amount=1))])
    golden.ctl("load", golden.work / "too-late", refused=True)


def correction(golden, prices, day, noon):
    right = write_csv(golden.work / "right.csv", "date,symbol,price", [(june(17), "BUCHE", 21.5)])
    missed = write_actions(golden.work / "missed.csv", [(june(17), "WATTLE", "dividend", dict(amount=0.5))])
    fix = golden.work / "closes.fix"
    golden.release.command("restate", golden.journal, "--closes", right, "--actions", missed, "--correction", fix)
    golden.ctl("correct", fix)
    golden.ctl("correct", fix, refused=True)
    golden.mark_snapshot()


def retirement_and_restart(golden, prices, day, noon):
    golden.ctl("retire", "RETIRED-PR")
    golden.ctl("snapshot")
    wait_until(lambda: list(golden.journal.glob("snapshots/*.snapshot")), "a snapshot")
    golden.stop()
    golden.start()


AT_NOON = {
    10: price_faults,
    11: numbered_sources,
    12: malformed_input,
    13: interventions,
    17: late_load,
    18: correction,
    20: retirement_and_restart,
}


def record(golden):
    market = Market(1, {**STOCKS, **RATES})
    write_folder(golden.folder, market)
    golden.start("--clock", "feed")
    golden.mark_snapshot()
    for day in weekdays(june(10), june(24)):

        def trade_between(start, end, count, without=()):
            golden.send(*market.ticks(new_york(day, start), new_york(day, end), count, without))

        # Stocks that go ex have no tick at first, so each series runs for a while on its own adjusted price.
        ex = [symbol for ex_date, symbol, _, _ in ACTIONS if ex_date == day]
        go_ex(market.prices, day)
        if day.day == 16:
            market.prices["HINOKI"] -= 9
        trade_between("02:30", "09:30", 25, ex)
        trade_between("09:30", "10:45", 40, ex)
        if day.day in (10, 24):
            golden.mark_snapshot()
        if day.day == 23:
            golden.ctl("closure", "WEEKDAYS", day)
        trade_between("10:45", "12:10", 45, ex[1::2])
        if day.day in AT_NOON:
            AT_NOON[day.day](golden, market.prices, day, new_york(day, "12:10"))
        if day.day == 24:
            break
        trade_between("13:00", "16:10", 80, ex[2:3])

        # On two days a close misses the cut-off. One of them arrives in the night.
        missing = {11: ["ROWAN"], 16: ["ALDER", "USD/JPY"]}.get(day.day, [])
        fixing = {"EUR/USD@WM": round(market.prices["EUR/USD"] + 0.0004, 4)}
        prices = list(market.close(day, missing, extra=fixing).items())
        golden.send(*closes(day, dict(prices[:12])), clock(new_york(day, "16:30")))
        if day.day == 12:
            golden.mark_snapshot()
        golden.send(*closes(day, dict(prices[12:])))
        if day.day == 16:
            golden.mark_snapshot()
        trade_between("17:00", "19:30", 4)
        if day.day == 11:
            golden.send(*closes(day, dict(ROWAN=market.prices["ROWAN"])))
        if day.day == 13:
            golden.send(end_of_day(day))
        if day.day in (11, 13, 17):
            golden.mark_snapshot()
    golden.stop()

    golden.take_snapshots()
    market.write_closes(golden.folder / "closes.csv")
    market.write_ticks(golden.more_ticks, new_york(june(24), "12:15"), new_york(june(25), "12:00"), 300)
    golden.keep_continuation()
    write_csv(golden.root / "restated-closes.csv", "date,symbol,price", [(june(20), "ALDER", 49.5)])
    write_actions(golden.root / "restated-actions.csv", [(june(11), "AHORN", "special_dividend", dict(amount=5.4))])
    golden.keep_output("calc", "./folder")
    golden.keep_output("dump", "./journal", "--format", "jsonl", "--from", june(17), "--to", june(18))
    golden.keep_output("dump", "./journal", "--format", "jsonl", "--kind", "refusal,alarm,acknowledgement,equity-index,action")
    golden.keep_output("explain", "./journal", "WORLD-EUR-NR", "--at", "2025-06-10T10:30")
    golden.keep_output("explain", "./journal", "LAST-OR-MID-GR", "--at", "2025-06-13T12:30")
    golden.keep_output("explain", "./journal", "WORLD-JPY-GR", "--at", june(20))
    golden.keep_output("explain", "./journal", "WORLD-USD-NR", "--from", june(10), "--to", june(23))
    golden.keep_output("explain", "./journal", "TICK-PR", "--from", june(9), "--to", june(11), "--jumps", 3)
    golden.keep_output("restate", "./journal", "--closes", "./restated-closes.csv")
    golden.keep_output("restate", "./journal", "--actions", "./restated-actions.csv")
