"""The peers' side of each benchmark. Prints one JSON object."""
import json
import statistics
import sys
import time


def median_seconds(calls, work):
    """The median call, after as many again to warm up."""
    times = []
    for _ in range(2 * calls):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times[calls:])


def scpi(resource):
    import pyvisa

    analyzer = pyvisa.ResourceManager("@py").open_resource(resource, read_termination="\n", write_termination="\n")
    return {
        "trace_s": median_seconds(300, lambda: analyzer.query_ascii_values("TRAC? TRACE1")),
        "query_s": median_seconds(10_000, lambda: analyzer.query("*IDN?")),
        "sum": sum(analyzer.query_ascii_values("TRAC? TRACE1")),
    }


def touchstone(path):
    import skrf

    return {"read_s": median_seconds(3, lambda: skrf.Network(path)), "sum": float(skrf.Network(path).s.real.sum())}


def monte_carlo(description):
    """A million split-C-pi matches, a vector of boards at a time, at each of ten frequencies."""
    import numpy as np

    board, count = json.loads(description), 1_000_000
    started = time.perf_counter()
    c1, c2, c3, l1, l2 = (
        value * np.random.default_rng(seed).uniform(0.95, 1.05, count) for seed, value in enumerate(board["parts"])
    )
    passed, carrier = np.ones(count, bool), None
    for point in board["points"]:
        s = 2j * np.pi * point["hz"]
        volts = point["series_ohm"] + 1j * point["loop_x_ohm"] + 1 / (s * c1)
        amperes = 1 + volts * s * c2
        volts += amperes * s * l2
        amperes += volts * (s * (c3 + board["stray_f"]) + 1 / (s * l1))
        transfer = 4 * board["source_ohm"] * point["radiation_ohm"] / np.abs(volts + board["source_ohm"] * amperes) ** 2
        passed &= transfer <= point["most"]
        carrier = transfer if carrier is None else carrier
    passed &= carrier >= board["least"]
    _, median, _ = 10 * np.log10(np.percentile(carrier, [1, 50, 99]))
    return {"compute_s": time.perf_counter() - started, "yield": float(passed.mean()), "p50": float(median)}


if __name__ == "__main__":
    work = {"scpi": scpi, "touchstone": touchstone, "yield": monte_carlo}[sys.argv[1]]
    output, sys.stdout = sys.stdout, sys.stderr  # scikit-rf prints as it loads
    json.dump(work(sys.argv[2]), output)
