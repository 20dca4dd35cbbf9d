"""Market data in version 0 of the SBE schema, encoded by hand so that a scenario can also send malformed messages."""

import struct
from datetime import date

NO_NEWS = -(2**63)
WITHDRAWN = NO_NEWS + 1


def key(symbol):
    value = 0xCBF29CE484222325
    for byte in symbol.encode():
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return value


def nanos(time):
    return int(time.timestamp()) * 10**9 + time.microsecond * 1000


def scaled(value, places):
    return value if value in (NO_NEWS, WITHDRAWN) else round(value * 10**places)


def message(template, layout, *fields):
    block = struct.pack("<" + layout, *fields)
    return struct.pack("<4H", len(block), template, 7652, 0) + block


def trade(time, symbol, price, sequence=0, source=0):
    return message(1, "qQqqB", nanos(time), key(symbol), scaled(price, 8), sequence, source)


def quote(time, symbol, bid, ask, sequence=0, source=0):
    return message(2, "qQqqqB", nanos(time), key(symbol), scaled(bid, 8), scaled(ask, 8), sequence, source)


def fx_rate(time, pair, last, bid=NO_NEWS, ask=NO_NEWS):
    return message(3, "qQqqqqB", nanos(time), key(pair), scaled(last, 12), scaled(bid, 12), scaled(ask, 12), 0, 0)


def closes(day, prices):
    """Returns as many messages as the prices need."""
    rows = [
        struct.pack("<32s", symbol.encode()) + scaled(price, 6).to_bytes(16, "little", signed=True) + struct.pack("<h", -6)
        for symbol, price in prices.items()
    ]
    parts = [rows[first : first + 20] for first in range(0, len(rows), 20)]
    return [message(4, "i", epoch_day(day)) + struct.pack("<2H", 50, len(part)) + b"".join(part) for part in parts]


def clock(time, history=False):
    return message(5, "qB", nanos(time), history)


def end_of_day(day):
    return message(6, "i", epoch_day(day))


def halt(time, symbol, halted):
    return message(7, "qQBqB", nanos(time), key(symbol), halted, 0, 0)


def epoch_day(day):
    return (day - date(1970, 1, 1)).days
