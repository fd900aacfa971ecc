"""A class on loopback: how long its visitors wait for their pages and their moves, and the server's memory.

All arrive at once. They speak Bokeh's websocket protocol themselves, as their browsers would not fit on two
cores.
"""

import argparse
import asyncio
import base64
import json
import random
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from harness import PHENOMHM, ROOT, Server, Visitor, models, panel_serve, serving
from report import header, ms, row

from phenomhm.files.limits import MEGABYTE, UPLOAD_BYTES

BARE = panel_serve(Path(__file__).with_name("bare_app.py"))
PING = 2.0  # s; as often as a quiet page asks whether the server is there
LEAVING = 45.0  # s; Bokeh drops a session up to 32 s after its visitor has gone


def processes(server: Server) -> list[psutil.Process]:
    parent = psutil.Process(server.pid)
    return [parent, *parent.children()]


def megabytes(server: Server) -> float:
    return sum(process.memory_full_info().pss for process in processes(server)) / 1e6


def cpu_seconds(server: Server) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes(server))


def shares(server: Server) -> str:
    """How many visitors each process has."""
    sockets = [[each.status for each in process.net_connections()] for process in processes(server)]
    return " + ".join(str(count) for each in sockets if (count := each.count(psutil.CONN_ESTABLISHED)))


@asynccontextmanager
async def present(server: Server, count: int, route: str = "app") -> AsyncIterator[list[Visitor]]:
    """Visitors who all have their pages."""
    visitors = [Visitor(server.port, route) for _ in range(count)]
    await asyncio.gather(*(visitor.arrive() for visitor in visitors))
    yield visitors
    for visitor in visitors:
        visitor.socket.close()


async def warm_up(server: Server, route: str = "app") -> None:
    """A few pages first, so that no process is timed while it imports."""
    for _ in range(3):
        async with present(server, 2, route):
            pass


async def arrival(command: Sequence[str], count: int, route: str = "app") -> tuple[float, float]:
    """The seconds until the last visitor has a page, and the server's CPU seconds for each."""
    with serving(command) as server:
        await warm_up(server, route)
        start, spent = time.perf_counter(), cpu_seconds(server)
        async with present(server, count, route):
            return time.perf_counter() - start, (cpu_seconds(server) - spent) / count


def elsewhere(chance: random.Random, start: float, end: float, value: float, **_: object) -> float:
    """A place on a slider that does not round to its present one, which would get no answer."""
    return start + (value - start + chance.uniform(0.02, 0.98) * (end - start)) % (end - start)


async def play(visitor: Visitor, seed: int, moves: int, interval: float) -> list[float]:
    """The seconds from when each move was due until its new strain arrived."""
    chance, waits = random.Random(seed), []
    first = time.perf_counter() + chance.uniform(0, interval)
    for due in (first + interval * move for move in range(moves)):
        while (left := due - time.perf_counter()) > PING:
            await asyncio.sleep(PING)
            await visitor.send("SERVER-INFO-REQ", {})
        await asyncio.sleep(left)
        slider = chance.choice(visitor.sliders)
        await visitor.move(slider, elsewhere(chance, **slider["attributes"]))
        await visitor.until('"h_plus"')
        waits.append(time.perf_counter() - due)
    return waits


async def arrivals(command: Sequence[str], options: Sequence[str]) -> None:
    header("Arriving at once", "Last page after", "CPU for a page", "Ratio")
    bare, bare_cpu = await arrival([*BARE, *options], 30, "bare_app")
    row("30, bare app", ms(bare), ms(bare_cpu), "")
    thirty, cpu = await arrival([*command, *options], 30)
    row("30", ms(thirty), ms(cpu), f"{thirty / bare:.2f} of the bare app")
    hundred, cpu = await arrival([*command, *options], 100)
    row("100", ms(hundred), ms(cpu), f"{hundred / thirty:.2f} of 30")


async def lecture(server: Server, count: int, moves: int, interval: float) -> float:
    """Prints a row of waits, and returns the memory at the end of the lecture."""
    async with present(server, count) as visitors:
        for visitor in visitors:
            visitor.find_sliders()
        spent = cpu_seconds(server)
        plays = (play(visitor, seed, moves, interval) for seed, visitor in enumerate(visitors))
        waits = np.concatenate(await asyncio.gather(*plays))
        cpu = (cpu_seconds(server) - spent) / len(waits)
        row(f"{shares(server)}, every {interval:g} s", *map(ms, [*np.percentile(waits, [50, 95, 100]), cpu]))
        return megabytes(server)


async def lectures(command: Sequence[str], args: argparse.Namespace) -> None:
    """With --memory a second class follows the first, and the server is weighed around each."""
    header("Moving", "Median wait", "95th percentile", "Longest", "CPU for a move")
    with serving(command) as server:
        await warm_up(server)
        weights = [megabytes(server)]
        for _ in range(2 if args.memory else 1):
            weights.append(await lecture(server, args.visitors, args.moves, args.interval))
            if args.memory:
                await asyncio.sleep(LEAVING)
                weights.append(megabytes(server))
    print(f"\n{(weights[1] - weights[0]) / args.visitors:.1f} MB a visitor.", end=" ")
    print("Before, during and after each class:", ", ".join(f"{weight:.0f}" for weight in weights), "MB.")


async def upload(visitor: Visitor, table: bytes) -> float:
    """The seconds until the Detector tab has taken this noise curve."""
    document = json.loads(visitor.document)
    picker = next(m for m in models(document) if "uploader" in m.get("attributes", {}).get("css_classes", ()))
    file = {"name": "noise.txt", "size": len(table), "content": base64.b64encode(table).decode()}
    start = time.perf_counter()
    await visitor.event(
        "data_event", model={"id": picker["id"]}, data={"type": "map", "entries": list(file.items())}
    )
    await visitor.until("Yours: noise.txt")
    return time.perf_counter() - start


async def uploads(command: Sequence[str]) -> None:
    """One visitor keeps moving while another sends the largest table that the page takes."""
    table = b"".join(b"%.8e 1.000000e-23\n" % f for f in np.geomspace(5, 4000, UPLOAD_BYTES // 28))
    header("Upload", "Taken after", "Another's median wait", "Longest", "Median before")
    with serving(command) as server:
        async with present(server, 1) as (other,):
            sender = Visitor(server.port, query="tab=detector")
            await sender.arrive()
            other.find_sliders()
            before = await play(other, 0, 10, 0.3)
            during: list[float] = []
            sending = asyncio.create_task(upload(sender, table))
            while not sending.done():
                during += await play(other, 1 + len(during), 1, 0.1)
            waits = median(during), max(during), median(before)
            row(f"{len(table) / MEGABYTE:.0f} MB", ms(sending.result()), *map(ms, waits))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--num-procs", default="1", help="server processes")
    add("--panel", action="store_true", help="use panel serve app.py, not phenomhm serve")
    add("--only", choices=["arrivals", "moves", "upload"], help="run one of the three parts")
    add("--visitors", type=int, default=100, help="how many move the sliders (default: 100)")
    add("--interval", type=float, default=4.0, help="seconds between one visitor's moves (default: 4)")
    add("--moves", type=int, default=10, help="moves of each visitor (default: 10)")
    add("--memory", action="store_true", help="wait until the class has left, and then hold another")
    args = parser.parse_args()
    command = panel_serve(ROOT / "app.py") if args.panel else PHENOMHM
    options = "--num-procs", args.num_procs
    if args.only in (None, "arrivals"):
        asyncio.run(arrivals(command, options))
        print()
    if args.only in (None, "moves"):
        asyncio.run(lectures([*command, *options], args))
        print()
    if args.only in (None, "upload"):
        asyncio.run(uploads(command))


if __name__ == "__main__":
    main()
