"""Runs the release, and packs what it wrote and printed."""

import json
import shutil
import subprocess
import time
from pathlib import Path

PROFILE = 'pin = false\nwarm_up = false\nconsole = false\nterm_mib = 1\nidle = "nap"\ndriver_idle = "nap"\n'


def wait_until(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(0.02)


class Release:
    """A checkout of the release, with one JVM that runs its short commands."""

    def __init__(self, checkout, scratch):
        self.launcher = checkout / "levelwire"
        self.scratch = scratch
        subprocess.run([self.launcher, "--version"], check=True)
        java = ["java", f"@{checkout}/perf-configs/common.options", f"-Dlevelwire.home={checkout}"]
        java += ["-XX:TieredStopAtLevel=1", "-cp", f"{checkout}/target/launcher/lib/*"]
        java += [Path(__file__).resolve().with_name("ReleaseClient.java")]
        self.client = subprocess.Popen(java, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.processes = [self.client]

    def request(self, *words):
        print(*words, sep="\t", file=self.client.stdin, flush=True)
        return int(self.client.stdout.readline())

    def command(self, *arguments, code=0):
        out, err = self.scratch / "out", self.scratch / "err"
        if self.request("command", out, err, *arguments) != code:
            raise RuntimeError(f"{arguments} did not exit with {code}: {out.read_text()[:500]}{err.read_text()}")
        return out.read_text()

    def start(self, log, *arguments):
        with log.open("w") as file:
            self.processes.append(subprocess.Popen([self.launcher, *map(str, arguments)], stdout=file, stderr=file))
        return self.processes[-1]

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()


def await_ready(process, log):
    wait_until(lambda: "Ready" in log.read_text() or process.poll() is not None, log)
    if process.poll() is not None:
        raise RuntimeError(log.read_text())


class Recording:
    """One golden file in the making."""

    def __init__(self, release, name):
        self.release = release
        self.name = name
        self.root = release.scratch / name
        self.work = release.scratch / (name + "-work")
        self.folder = self.root / "folder"
        self.journal = self.root / "journal"
        self.more_ticks = self.root / "more-ticks.csv"
        self.snapshot_inputs = []
        self.printed = []
        self.appliance = None
        (self.root / "printed").mkdir(parents=True)
        self.work.mkdir()
        (self.work / "profile.toml").write_text(PROFILE)
        self.wiring = ["--profile", self.work / "profile.toml", "--aeron-dir", self.work / "aeron"]

    def start(self, *options, journal=None):
        log = self.work / "log"
        shutil.rmtree(self.work / "aeron", ignore_errors=True)
        self.appliance = self.release.start(
            log, "run", self.folder, "--journal", journal or self.journal, "--seconds", 600, *options, *self.wiring
        )
        await_ready(self.appliance, log)
        self.release.request("connect", self.work / "aeron")

    def stop(self):
        self.release.request("disconnect")
        self.appliance.terminate()
        self.appliance.wait()

    def kill(self):
        self.appliance.kill()
        self.appliance.wait()
        self.release.request("disconnect")

    def offer(self, messages):
        self.release.request("send", *(message.hex() for message in messages))

    def send(self, *messages):
        self.offer(messages)
        self.release.request("flush")

    def feed(self, *arguments):
        self.release.command("feed", *arguments, "--speed", "max", *self.wiring)

    def ctl(self, *arguments, refused=False):
        options = ["--as", "operator", "--reason", "simulated", *self.wiring]
        self.release.command("ctl", *arguments, *options, code=2 if refused else 0)

    def inputs(self):
        return self.release.request("inputs")

    def mark_snapshot(self):
        """Has a snapshot of this place taken once the journal is complete."""
        self.snapshot_inputs.append(self.inputs())

    def dump(self, *options, journal=None):
        lines = self.release.command("dump", journal or self.journal, "--format", "jsonl", *options).splitlines()
        return [json.loads(line) for line in lines]

    def keep_output(self, *arguments):
        """Keeps what a command prints. An argument that starts with ./ is a path in the golden file."""
        text = self.release.command(*(self.root / word if str(word).startswith("./") else word for word in arguments))
        if len(text.splitlines()) < 2:
            raise RuntimeError(f"{arguments} printed only: {text}")
        self.printed.append(" ".join(map(str, arguments)))
        (self.root / "printed" / f"{len(self.printed)}.txt").write_text(text)

    def take_snapshots(self):
        """Each is moved aside at once, since the release keeps only the newest three."""
        directory, aside = self.journal / "snapshots", self.work / "snapshots"
        aside.mkdir()
        directory.mkdir(exist_ok=True)
        for inputs in [None, *self.snapshot_inputs]:
            if inputs:
                self.release.command("snapshot", self.journal, "--inputs", inputs)
            for file in directory.glob("*.snapshot"):
                file.replace(aside / file.name)
        aside.replace(directory)

    def keep_continuation(self):
        """Keeps the levels that the release publishes when it recovers a copy of the journal and gets more ticks."""
        copy = self.work / "continued"
        subprocess.run(["cp", "-R", "--sparse=always", self.journal, copy], check=True)
        last = max(record["sequence"] for record in self.dump() if record["direction"] == "out")
        self.start(journal=copy)
        self.feed(self.more_ticks, "--finish")
        self.stop()
        self.keep_levels_after(last, copy)

    def keep_levels_after(self, output, journal):
        options = ["--format", "jsonl", "--kind", "levels,index-close", "--outputs", f"{output + 1}-"]
        (self.root / "printed" / "more-levels.jsonl").write_text(self.release.command("dump", journal, *options))

    def pack(self, target):
        summary = self.release.command("replay", self.journal)
        (self.root / "printed" / "replay.txt").write_text(summary)
        (self.root / "printed" / "commands.txt").write_text("\n".join(self.printed) + "\n")
        tar = ["tar", "--sparse", "--hole-detection=raw", "--sort=name", "--owner=0", "--group=0", "--numeric-owner"]
        subprocess.run([*tar, "-I", "gzip -9n", "-cf", target / f"{self.name}.tar.gz", "-C", self.root, "."], check=True)
        print(self.name, summary, end="")
