"""Simulated prices, and the files of an index folder."""

import json
import random
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import messages

NEW_YORK_HOURS = dict(calendar="NYSE", timezone="America/New_York", open=time(9, 30), close=time(16))
ACTION_COLUMNS = "date,symbol,type,amount,held,new,price,other,eligible,tax,franked,corrects,id,basket".split(",")


def new_york(day, clock):
    return datetime.combine(day, time.fromisoformat(clock), ZoneInfo("America/New_York"))


def weekdays(first, last):
    days = (first + timedelta(days) for days in range((last - first).days + 1))
    return [day for day in days if day.weekday() < 5]


def write_csv(file, header, rows):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return file


def write_actions(file, actions):
    rows = [dict(terms, date=day, symbol=symbol, type=kind) for day, symbol, kind, terms in actions]
    return write_csv(file, ",".join(ACTION_COLUMNS), [[row.get(name, "") for name in ACTION_COLUMNS] for row in rows])


def write_indices(folder, indices):
    tables = [{"base_level": 1000, **index} if "divisor" not in index else index for index in indices]
    lines = ["[[index]]\n" + "".join(f"{key} = {toml(value)}\n" for key, value in table.items()) for table in tables]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "indices.toml").write_text("\n".join(lines))


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(inner)}" for key, inner in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return value.isoformat() if isinstance(value, (date, time)) else json.dumps(value)


class Market:
    """A seeded random walk. A symbol with a slash is an exchange rate."""

    def __init__(self, seed, prices):
        self.random = random.Random(seed)
        self.prices = dict(prices)
        self.close_rows = []

    def move(self, symbol, volatility=0.002):
        step = self.random.gauss(0, volatility / 4 if "/" in symbol else volatility)
        self.prices[symbol] = round(self.prices[symbol] * (1 + step), 4)
        return self.prices[symbol]

    def walk(self, start, end, count, without=()):
        """Yields time, symbol and price."""
        symbols = [symbol for symbol in self.prices if symbol not in without]
        for second in sorted(self.random.randrange(int((end - start).total_seconds())) for _ in range(count)):
            symbol = self.random.choice(symbols)
            yield start + timedelta(seconds=second), symbol, self.move(symbol)

    def ticks(self, start, end, count, without=()):
        """Returns trades, rates and quotes, of which some are one-sided, withdrawn or crossed."""
        ticks = [messages.clock(start)]
        for when, symbol, price in self.walk(start, end, count, without):
            bid, ask = round(price * 0.9995, 4), round(price * 1.0007, 4)
            draw = self.random.random()
            if "/" in symbol:
                sides = (price,) if draw < 0.6 else (messages.NO_NEWS, bid, ask)
                ticks.append(messages.fx_rate(when, symbol, *sides))
            elif draw < 0.6:
                ticks.append(messages.trade(when, symbol, price))
            else:
                odd = [(bid, messages.NO_NEWS), (messages.WITHDRAWN, ask), (ask, bid)]
                ticks.append(messages.quote(when, symbol, *self.random.choice([(bid, ask)] * 7 + odd)))
        return ticks + [messages.clock(end)]

    def write_ticks(self, file, start, end, count):
        rows = [(when.isoformat(), symbol, price) for when, symbol, price in self.walk(start, end, count)]
        return write_csv(file, "time,symbol,last", rows)

    def close(self, day, without=(), volatility=0.002, extra=()):
        prices = {symbol: self.move(symbol, volatility) for symbol in self.prices if symbol not in without}
        prices.update(extra)
        self.close_rows += [(day, symbol, price) for symbol, price in prices.items()]
        return prices

    def write_closes(self, file):
        return write_csv(file, "date,symbol,price", self.close_rows)
