"""Measure how alike the assignment's boards are, by the points that `solve` earns on each.

Usage: python tests/benchmarks/assignment.py [BUDGET [BOARDS [RUNS]]]

With two or more runs on each board, it also divides the spread between the boards and luck.
"""

import sys
import time
from collections import Counter

import numpy as np

import lga
from lga.course import Board


def main(budget=10_000, boards=30, runs=2):
    savings, points, seconds = np.zeros((boards, runs)), Counter(), 0
    for number in range(boards):
        board = Board("benchmark", f"student{number}")
        for run in range(runs):
            started = time.process_time()
            length = lga.solve(board.problem(), budget, seed=number * runs + run).best.fitness
            seconds += time.process_time() - started
            savings[number, run] = 100 * (1 - length / board.targets[4])
            points[max((p for p, most in board.targets.items() if length <= most), default=0)] += 1
        print(f"board {number}: {savings[number].round(1)}", flush=True)
    print(f"{budget:,} evaluations, {boards} boards, {runs} runs of {seconds / savings.size:.1f} s")
    print("runs by points:", dict(sorted(points.items())))
    print(
        f"per cent shorter than the hill climber: mean {savings.mean():.1f}, standard deviation "
        f"{savings.std(ddof=1):.1f}, from {savings.min():.1f} to {savings.max():.1f}"
    )
    if runs > 1:
        luck = savings.var(axis=1, ddof=1).mean()
        between = max(0, savings.mean(axis=1).var(ddof=1) - luck / runs)
        print(f"standard deviation from the board {between**0.5:.1f}, from luck {luck**0.5:.1f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
