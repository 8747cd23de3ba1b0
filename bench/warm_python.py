"""As warm.c, through the Python package."""

import resource
import statistics
import sys
import time
from collections.abc import Callable

import linnet
from linnet import PointsTo, Predicate, Vars

BATCHES, BATCH = 100, 1000


def peak_kilobytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def time_queries(name: str, ask: Callable[[int], linnet.Answer], expected: str) -> None:
    seconds, early = [], 0
    for batch in range(BATCHES):
        start = time.perf_counter()
        for i in range(BATCH):
            if ask(batch * BATCH + i).verdict != expected:
                sys.exit(f"a query of the kind '{name}' was not answered as expected")
        seconds.append(time.perf_counter() - start)
        early = early or peak_kilobytes()
    median = statistics.median(seconds) / BATCH * 1e6
    print(f"{name}\t{median:.1f}\t{early}\t{peak_kilobytes()}")


def main() -> None:
    session = linnet.Session()
    session.run(r"""data node { node next; };
                    pred ls(x,y,n) := x=y & n=0 \/ (exists u. x->node{u} * ls(u,y,n-1));""")
    x, u, y, length = Vars("x u y n")
    ls = Predicate("ls")
    time_queries("valid, as text", lambda n: session.run(
        f"checkentail x->node{{u}} * ls(u,y,{n}) |- ls(x,y,{n + 1});")[0], "valid")
    time_queries("valid, by operators", lambda n: session.check_entailment(
        PointsTo(x, "node", u) * ls(u, y, n), ls(x, y, n + 1)), "valid")
    time_queries("invalid, with its model", lambda n: session.check_entailment(
        PointsTo(x, "node", u) * ls(u, y, length), ls(x, y, length + (n + 2))), "invalid")


if __name__ == "__main__":
    main()
