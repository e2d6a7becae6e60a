"""Time the engine beside its peers, and check how it scales. See docs/speed.md.

Usage: python tests/benchmarks/engine.py   (needs the extra `bench`)
"""

import os

# One core each. These must be set before NumPy loads.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import multiprocessing
import statistics
import timeit
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib.metadata import version

from peers import PEERS

import lga

# Scaling is off, as it is in the peers.
WORKLOADS = {
    "study": (lga.problems.F1, lga.Settings(20, 10, 50, scaling_constant=0), 200),
    "large": (lga.problems.F5, lga.Settings(1000, 10, 100, scaling_constant=0), 1),
}


def median_seconds(work, repeats):
    work()  # imports and caches are not timed
    return statistics.median(timeit.repeat(work, setup="gc.enable()", number=1, repeat=repeats))


def time_engine(problem, settings, runs, repeats=15):
    def work():
        return lga.evolve(problem, settings, runs, seed=1, progress=False)

    return median_seconds(work, repeats), work().best_fitness[:, -1].mean()


def time_peer(name, problem, settings, runs):
    multiprocessing.set_start_method(None, force=True)  # scikit-opt insists on setting it
    found = []

    def work():
        size, generations = settings.population_size, settings.generations
        found[:] = [PEERS[name](problem, size, generations, seed) for seed in range(runs)]

    return median_seconds(work, 3), statistics.mean(found)


def time_small_runs():
    """Give the microseconds for each generation of one small run, made in several ways."""
    problem, settings = lga.problems.F1, lga.Settings(20, 10, 200)
    own = lga.Problem(lambda x: 79 - x[0] ** 2 - x[1] ** 2 - x[2] ** 2, problem.ranges)

    def ask_and_tell():
        search = lga.Search(problem, settings, seed=1)
        while not search.done:
            search.tell(problem.fitness(search.ask().T))

    ways = {
        "evolve": lambda: lga.evolve(problem, settings, seed=1),
        "evolve, not vectorized": lambda: lga.evolve(own, settings, seed=1),
        "Search": ask_and_tell,
        "solve, for 20 evaluations": lambda: lga.solve(problem, budget=20 * 200, seed=1),
    }
    return {name: median_seconds(work, 25) / 200 * 1e6 for name, work in ways.items()}


def peak_megabytes():
    problem, settings, _ = WORKLOADS["study"]
    lga.evolve(problem, settings, 10_000, seed=1, progress=False)
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if "VmHWM" in line) * 1024 / 1e6


def alone(function, *arguments):
    """Run in a new process, so that no measurement warms the memory of another."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def compare(workload, problem, settings, runs):
    timings = {"lga": alone(time_engine, problem, settings, runs)}
    timings |= {name: alone(time_peer, name, problem, settings, runs) for name in PEERS}
    individuals = runs * settings.population_size * settings.generations
    print(f"\n{workload:<20}{'ns each':>10}{'over lga':>10}{'best found':>12}")
    for name, (seconds, best) in timings.items():
        each, ratio = seconds / individuals * 1e9, seconds / timings["lga"][0]
        print(f"{name + ' ' + version(name):<20}{each:>10,.0f}{ratio:>10.1f}{best:>12.2f}")
    for peer in {min(PEERS, key=timings.get), "scikit-opt"}:
        alternate(peer, problem, settings, runs)


def alternate(peer, *case, rounds=11):
    """Time the two in turn, because a shared machine's speed drifts from minute to minute."""
    ratios = [
        alone(time_peer, peer, *case)[0] / alone(time_engine, *case)[0] for _ in range(rounds)
    ]
    print(
        f"{peer} over lga, in {rounds} turns: median {statistics.median(ratios):.1f}, "
        f"from {min(ratios):.1f} to {max(ratios):.1f}"
    )


def scale(workload, problem, settings, runs):
    cases = {
        "runs": (settings, 10 * runs),
        "population": (replace(settings, population_size=10 * settings.population_size), runs),
        "generations": (replace(settings, generations=10 * settings.generations), runs),
    }
    base = alone(time_engine, problem, settings, runs)[0]
    for name, case in cases.items():
        seconds = alone(time_engine, problem, *case, 5)[0]
        print(f"{workload}, ten times the {name}: {seconds / base:.1f} times the time")


if __name__ == "__main__":
    for workload, case in WORKLOADS.items():
        compare(workload, *case)
        scale(workload, *case)
    print()
    for name, microseconds in alone(time_small_runs).items():
        print(f"one small run, {name}: {microseconds:.0f} µs a generation")
    if os.path.exists("/proc/self/status"):
        print(f"\n10,000 study runs: the process peaks at {alone(peak_megabytes):.0f} MB")
