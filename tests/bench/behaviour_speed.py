#!/usr/bin/env python3
"""Times the behaviour rules, as the CPU time that they add to recounting one large day."""
import os
import random
import resource
import subprocess
import tempfile
from pathlib import Path

QUIPU = os.environ.get("QUIPU_BINARY", str(Path(__file__).resolve().parents[2] / "build" / "quipu"))
CLIENTS = 500_000
RUNS = 3


def write_log(path: Path) -> int:
    """Readers alone, so that both runs count the same requests. Returns how many those are."""
    rng = random.Random(1)
    requests = 0
    with path.open("w") as log:
        for _ in range(CLIENTS):
            address = f"{rng.randint(177, 191)}." + ".".join(str(rng.randrange(256)) for _ in "abc")
            time = f"10/Mar/2026:{rng.randrange(24):02}:{rng.randrange(60):02}:00 -0500"
            agent = f"Mozilla/5.0 (X11; Linux) Gecko/20100101 Firefox/{rng.randint(99, 144)}.0"
            paths = [f"/handle/123/{rng.randrange(50_000)}" for _ in range(rng.randint(1, 3))]
            requests += len(paths)
            for url in paths + ["/static/site.css"] * (rng.random() < 0.6):
                log.write(f'{address} - - [{time}] "GET {url} HTTP/1.1" 200 9 "-" "{agent}"\n')
    return requests


def recount_seconds(folder: Path, behaviour: str) -> float:
    """The least user CPU time of several runs."""
    (folder / "quipu.ini").write_text(
        "[repository bench]\nurl = https://repo.example.edu.pe\ntimezone = America/Lima\n"
        f"logs = access.log\nbehaviour = {behaviour}\n")
    times = []
    for command in ["collect"] + ["recount"] * RUNS:
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([QUIPU, "-c", "quipu.ini", command], cwd=folder, capture_output=True,
                       check=True)
        times.append(resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before)
    return min(times[1:])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        requests = write_log(folder / "access.log")
        added = recount_seconds(folder, "on") - recount_seconds(folder, "off")
    print("| Behaviour rules | Target | CPU time a request |\n|---|---|---|")
    print(f"| A day of {CLIENTS:,} clients and {requests:,} requests | 60 ns | "
          f"{added / requests * 1e9:.0f} ns |")


if __name__ == "__main__":
    main()
