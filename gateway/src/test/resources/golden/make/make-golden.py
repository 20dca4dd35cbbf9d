#!/usr/bin/env python3
"""Has a checkout of release b04d3fe write the golden files, from simulated data, into the folder above this one."""

import argparse
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True

import derived
import equity
import operations
from recording import Recording, Release

SCENARIOS = {
    "equity": equity.record,
    "derived": derived.record,
    "large-cycle": operations.large_cycle,
    "killed": operations.killed,
    "skipped-input": operations.skipped_input,
    "wall-time": operations.wall_time,
    "cluster": operations.cluster,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("checkout", type=Path, help="a checkout of the release")
parser.add_argument("names", nargs="*", metavar="name", help=f"any of {', '.join(SCENARIOS)}; default: all")
arguments = parser.parse_args()
for unknown in set(arguments.names) - set(SCENARIOS):
    parser.error(f"there is no golden file {unknown}")

with tempfile.TemporaryDirectory() as scratch:
    release = Release(arguments.checkout.resolve(), Path(scratch))
    try:
        for name in arguments.names or SCENARIOS:
            golden = Recording(release, name)
            SCENARIOS[name](golden)
            golden.pack(Path(__file__).resolve().parent.parent)
    finally:
        release.close()
