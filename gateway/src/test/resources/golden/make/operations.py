"""Small markets for what depends on how the appliance ran: slices, wall time, a crash, a skip and a cluster."""

import shutil
import socket
import subprocess
import time
from datetime import date, datetime, timedelta, timezone

from market import NEW_YORK_HOURS, Market, new_york, weekdays, write_actions, write_csv, write_indices
from messages import closes, trade
from recording import PROFILE, await_ready, wait_until

BASE, FIRST, SECOND = date(2025, 6, 2), date(2025, 6, 3), date(2025, 6, 4)
SHARES = dict(ALDER=4_000_000, BIRCH=1_500_000, AHORN=700_000)


def small_market(golden, cadences, base=BASE, ex_date=SECOND, hours=NEW_YORK_HOURS):
    """Writes a folder with a series on one basket for each cadence, in turns of return type and currency."""
    market = Market(3, {"ALDER": 50, "BIRCH": 120, "AHORN": 88, "EUR/USD": 1.14})
    usual = dict(type="equity", basket="TREES", base_date=base, publish_composition=False, **hours)
    indices = []
    for i, cadence in enumerate(cadences):
        kind = {"return": ("price", "net", "gross")[i % 3], "currency": ("USD", "EUR")[i % 2]}
        tax = dict(withholding=dict(default=(10 + i % 20) / 100)) if i % 3 == 1 else {}
        indices.append({"id": f"TREES-{i}", **usual, **kind, **tax, **cadence})
    write_indices(golden.folder, indices)
    write_csv(golden.folder / "instruments.csv", "symbol,currency", [("ALDER", "USD"), ("BIRCH", "USD"), ("AHORN", "EUR")])
    write_csv(golden.folder / "compositions.csv", "date,basket,symbol,shares", [(base, "TREES", *row) for row in SHARES.items()])
    write_actions(golden.folder / "actions.csv", [(ex_date, "ALDER", "dividend", dict(amount=0.5))])
    market.close(base)
    market.write_closes(golden.folder / "closes.csv")
    return market


def first_day(golden, market, count=60):
    golden.send(*market.ticks(new_york(FIRST, "09:30"), new_york(FIRST, "16:05"), count))
    golden.send(*closes(FIRST, market.close(FIRST)))


def keep_outputs(golden, day=FIRST, base=BASE, dump=()):
    write_csv(golden.root / "restated-closes.csv", "date,symbol,price", [(day, "BIRCH", 111.1)])
    golden.keep_output("dump", "./journal", "--format", "jsonl", *dump)
    golden.keep_output("explain", "./journal", "TREES-1", "--at", day)
    golden.keep_output("explain", "./journal", "TREES-1", "--from", base, "--to", day)
    golden.keep_output("restate", "./journal", "--closes", "./restated-closes.csv")


def write_more_ticks(golden, market):
    market.write_ticks(golden.more_ticks, new_york(SECOND, "14:00"), new_york(SECOND, "16:00"), 40)


def large_cycle(golden):
    """700 series on one interval take four slices, with ticks and a snapshot between them."""
    cadences = [dict(interval="195min", max_age="1h", price=("last", "last-or-mid")[i % 7 == 0]) for i in range(700)]
    market = small_market(golden, cadences + [dict(interval="tick")])
    golden.start("--clock", "feed")
    first_day(golden, market)
    cycle = new_york(SECOND, "12:45")
    golden.send(*market.ticks(new_york(SECOND, "09:30"), cycle - timedelta(minutes=1), 20, ["ALDER"]))
    # A cycle must be out within 100 ms, so only ticks before then come between its slices.
    moments = [cycle + timedelta(microseconds=200 * i) for i in range(300)]
    symbols = list(SHARES) * 100
    golden.send(*(trade(moment, symbol, market.move(symbol)) for moment, symbol in zip(moments, symbols)))
    golden.stop()
    levels = golden.dump("--kind", "levels", "--from", cycle.isoformat())
    slices = sorted({record["input"] for record in levels if record["message"]["trigger"] == "point"})
    golden.snapshot_inputs += slices[:-1]
    golden.take_snapshots()
    write_more_ticks(golden, market)
    golden.keep_continuation()
    keep_outputs(golden, dump=["--from", SECOND])


def killed(golden):
    """The appliance gets SIGKILL in a burst of ticks, until that catches it with outputs that are not yet journaled."""
    for _ in range(30):
        shutil.rmtree(golden.journal, ignore_errors=True)
        market = small_market(golden, [dict(interval="tick"), dict(interval="30min"), dict(interval="tick", price="mid")])
        golden.start("--clock", "feed")
        first_day(golden, market)
        golden.snapshot_inputs = [golden.inputs()]
        golden.offer(market.ticks(new_york(SECOND, "09:30"), new_york(SECOND, "13:30"), 3000))
        wait_until(lambda: golden.inputs() > golden.snapshot_inputs[0], "the burst")
        golden.kill()
        if "It lacks the last" in golden.release.command("replay", golden.journal):
            break
    else:
        raise RuntimeError("no kill came between an input and its outputs")
    golden.take_snapshots()
    write_more_ticks(golden, market)
    golden.keep_continuation()
    keep_outputs(golden, dump=["--to", new_york(SECOND, "09:40").isoformat()])


def skipped_input(golden):
    market = small_market(golden, [dict(interval="tick"), dict(interval="30min")])
    golden.start("--clock", "feed")
    first_day(golden, market)
    golden.send(*market.ticks(new_york(SECOND, "09:30"), new_york(SECOND, "11:00"), 20))
    golden.mark_snapshot()
    golden.kill()
    skipped = trade(new_york(SECOND, "11:00:01"), "BIRCH", 999)
    golden.release.request("skip", golden.journal, golden.snapshot_inputs[0] + 1, skipped.hex())
    golden.start()
    golden.mark_snapshot()
    golden.send(*market.ticks(new_york(SECOND, "11:05"), new_york(SECOND, "13:00"), 20))
    golden.stop()
    golden.take_snapshots()
    write_more_ticks(golden, market)
    golden.keep_continuation()
    keep_outputs(golden)


def wall_time(golden):
    """A trading day that closes 20 seconds from now, with a restart in it."""
    now = datetime.now(timezone.utc).replace(microsecond=0)
    close = now + timedelta(seconds=20)
    today = now.date()
    if today.weekday() > 4 or (close + timedelta(minutes=1)).date() != today:
        raise RuntimeError("wall-time needs a weekday in UTC, and not its last minutes")
    base = weekdays(today - timedelta(7), today)[-3]
    cadences = [dict(interval="tick", max_age="2s"), dict(interval="1s"), dict(interval="500ms", price="last-or-mid")]
    market = small_market(golden, cadences, base, today, dict(close=close.time(), cut_off="3s"))

    def trade_until(end):
        while (moment := datetime.now(timezone.utc)) < end:
            golden.send(*market.ticks(moment, moment + timedelta(seconds=1), 2)[1:-1])
            time.sleep(0.2)

    golden.start("--clock", "wall")
    trade_until(datetime.now(timezone.utc) + timedelta(seconds=3))
    golden.mark_snapshot()
    golden.ctl("hold", "TREES-1")
    time.sleep(3)
    golden.ctl("release", "TREES-1")
    golden.stop()
    golden.start()
    trade_until(close + timedelta(seconds=0.5))
    golden.mark_snapshot()
    golden.send(*closes(today, market.close(today, ["AHORN"])))
    time.sleep(4)
    golden.stop()
    golden.take_snapshots()
    keep_outputs(golden, today, base)


def free_ports(count):
    for first in range(23_000, 32_000, count):
        try:
            for port in range(first, first + count):
                with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
                    probe.bind(("127.0.0.1", port))
            return first
        except OSError:
            continue
    raise RuntimeError("no free ports on loopback")


def cluster(golden):
    """Three nodes, whose log goes on after the cluster's snapshot. Node 0 has the directory `journal`."""
    market = small_market(golden, [dict(interval="tick"), dict(interval="30min"), dict(interval="1h")])
    names = ["journal", "node-1", "node-2"]
    port = free_ports(18)
    profile = golden.work / "cluster.toml"
    profile.write_text(PROFILE + f'cluster_timeout = "3s"\ncluster_nodes = {[f"127.0.0.1:{port + 6 * i}" for i in range(3)]}\n')
    golden.wiring = ["--profile", profile, "--wait", 60]

    def start(parent):
        nodes = []
        for i, name in enumerate(names):
            options = ["--clock", "feed", "--node", i, "--profile", profile, "--aeron-dir", golden.work / f"aeron-{i}"]
            nodes.append(golden.release.start(golden.work / f"log-{i}", "run", golden.folder, "--journal", parent / name, "--seconds", 600, *options))
        for i, node in enumerate(nodes):
            await_ready(node, golden.work / f"log-{i}")
        return nodes

    def stop(parent, nodes):
        wait_until(lambda: len({len(golden.dump(journal=parent / name)) for name in names}) == 1, "the followers")
        for node in nodes:
            node.terminate()
        for node in nodes:
            node.wait()

    def feed(day, start, end, *options):
        golden.feed(market.write_ticks(golden.work / "ticks.csv", new_york(day, start), new_york(day, end), 40), *options)

    nodes = start(golden.root)
    feed(FIRST, "09:30", "16:00", "--source", 1)
    market.close(FIRST)
    market.write_closes(golden.folder / "closes.csv")
    golden.ctl("load", golden.folder)
    feed(SECOND, "09:30", "11:00")
    golden.ctl("snapshot")
    wait_until(lambda: all(list(golden.root.glob(f"{name}/snapshots/*.snapshot")) for name in names), "the snapshots")
    golden.ctl("override", "BIRCH", 125)
    feed(SECOND, "11:00", "13:00")
    stop(golden.root, nodes)

    write_more_ticks(golden, market)
    last = max(record["sequence"] for record in golden.dump() if record["direction"] == "out")
    copy = golden.work / "continued"
    subprocess.run(["cp", "-R", "--sparse=always", golden.root, copy], check=True)
    nodes = start(copy)
    golden.feed(golden.more_ticks, "--finish")
    stop(copy, nodes)
    golden.keep_levels_after(last, copy / "journal")
    keep_outputs(golden)
