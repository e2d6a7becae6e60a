"""LGADOS, procedure for procedure (Coley, chapter 5 and Appendix B).

Three habits of BASIC are kept, because the book's runs depend on them:

- Counting starts at 1. Every array has an element 0, which nothing fills.
- Numbers are single precision. `Single(...)` marks where one is made; arithmetic keeps it so.
- Each random number is drawn at the same moment as in the listing.

The listing's constants and shared arrays are attributes of `self`. Where a BASIC procedure
changes its arguments, the method returns the new values.
"""

from os import PathLike
from typing import TextIO

import numpy as np
from numpy.random import Generator

from lga._core.seeds import Seed, chosen_seed
from lga.lgados._basic import Rnd, Single, number, overflow_reported
from lga.lgados._files import ResultsFiles
from lga.lgados._limits import check_limits, single_score
from lga.lgados._logbook import Logbook
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = ["Lgados", "run"]


class Lgados:
    """The Little Genetic Algorithm. To adapt it, subclass it and replace a method.

    Args:
        problem, settings, seed, out, screen: as for `run`.

    Example:
        With no mutation and no crossover, nothing can improve on generation 1.

        >>> class NoMutation(lga.lgados.Lgados):
        ...     def mutate(self): pass
        >>> result = NoMutation(lga.problems.F1, lga.Settings(crossover_probability=0), 1).main()
        >>> bool(result.best_fitness[0, -1] == result.best_fitness[0, 0])
        True
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        seed: float | Seed = None,
        *,
        out: str | PathLike[str] | None = None,
        screen: TextIO | None = None,
    ) -> None:
        self.problem = problem
        self.settings = settings = settings or Settings()
        self.seed = chosen_seed(seed) if isinstance(seed, Generator | None) else seed
        self.out = out
        self.screen = screen
        check_limits(problem, settings, self.seed)

        # The constants.
        self.population_size = settings.population_size
        self.number_of_unknowns = problem.number_of_unknowns
        self.substring_length = settings.substring_lengths(self.number_of_unknowns)[0]
        self.total_string_length = self.number_of_unknowns * self.substring_length
        self.max_generation = settings.generations
        self.cross_over_probability = Single(settings.crossover_probability)
        self.mutation_probability = Single(
            settings.mutation_probability_for(self.total_string_length)
        )
        self.elitism = settings.elitism
        self.scaling_constant = Single(settings.scaling_constant)

        # The shared arrays, each one longer to make room for element 0.
        individuals = self.population_size + 1
        unknowns = self.number_of_unknowns + 1
        bits = self.total_string_length + 1
        self.unknowns = np.zeros((individuals, unknowns), Single)
        self.integers = np.zeros((individuals, unknowns), np.int32)
        self.strings = np.zeros((individuals, bits), np.int16)
        self.fitness = np.zeros(individuals, Single)
        self.new_strings = np.zeros((individuals, bits), np.int16)
        self.range = np.zeros((3, unknowns), Single)
        self.elite_string = np.zeros(bits, np.int16)
        self.elite_integers = np.zeros(unknowns, np.int32)
        self.elite_fitness = Single(0)
        self.elite_unknowns = np.zeros(unknowns, Single)

        self.rnd = Rnd()

    @overflow_reported()
    def main(self) -> Result:
        """Run the main program, from a random generation to the last one.

        Returns:
            The `lga.Result` of this one run.
        """
        logbook = Logbook()  # not in the listing: it gathers the Result
        self.rnd, self.elite_fitness = Rnd(), Single(0)  # a second run starts afresh, as in BASIC

        self.define_range()
        self.rnd.randomize(self.seed)
        self.open_files()

        generation = 1
        self.initial_population()
        self.find_fitness()
        mean_fitness, sum_fitness, fittest_individual = self.statistics()
        self.print_generation(generation, mean_fitness, fittest_individual)
        logbook.add(self.strings, self.unknowns, self.fitness, mean_fitness)
        sum_fitness, mean_fitness = self.scaling(
            self.scaling_constant, fittest_individual, sum_fitness, mean_fitness
        )

        for generation in range(2, self.max_generation + 1):
            for new_individual in range(1, self.population_size + 1, 2):
                mate1 = self.selection(sum_fitness)
                mate2 = self.selection(sum_fitness)
                if self.rnd() <= self.cross_over_probability:
                    self.cross_over(mate1, mate2, new_individual)
                else:
                    self.no_crossover(mate1, mate2, new_individual)

            self.mutate()
            self.replace()
            self.find_unknowns()
            self.find_fitness()
            mean_fitness, sum_fitness, fittest_individual = self.statistics()
            self.print_generation(generation, mean_fitness, fittest_individual)
            logbook.add(self.strings, self.unknowns, self.fitness, mean_fitness)
            sum_fitness, mean_fitness = self.scaling(
                self.scaling_constant, fittest_individual, sum_fitness, mean_fitness
            )

        self.files.close()
        return logbook.result(self.problem, self.settings, self.seed)

    # The procedures follow in the listing's order, which is alphabetical.

    def cross_over(self, mate1: int, mate2: int, new_individual: int) -> None:
        """Make two children that change parent after one random cut (§2.8).

        Args:
            mate1, mate2: the parents' rows in `strings`.
            new_individual: the first of the children's two rows in `new_strings`.
        """
        cross_site = int((self.total_string_length - 1) * self.rnd() + 1)

        for bit in range(1, cross_site + 1):
            self.new_strings[new_individual, bit] = self.strings[mate1, bit]
            self.new_strings[new_individual + 1, bit] = self.strings[mate2, bit]

        for bit in range(cross_site + 1, self.total_string_length + 1):
            self.new_strings[new_individual, bit] = self.strings[mate2, bit]
            self.new_strings[new_individual + 1, bit] = self.strings[mate1, bit]

    def define_range(self) -> None:
        """Copy the problem's bounds into `range`: lower in row 1, upper in row 2."""
        for unknown, (lower, upper) in enumerate(self.problem.ranges, start=1):
            self.range[1, unknown] = lower
            self.range[2, unknown] = upper

    def elite(self, fittest_individual: int) -> int:
        """Bring back the old best, in a random place, if nobody matches it (§2.7).

        Args:
            fittest_individual: the row of this generation's best.

        Returns:
            The row of whoever is fittest now.
        """
        if self.fitness[fittest_individual] < self.elite_fitness:
            individual = int(self.population_size * self.rnd() + 1)
            individual = min(individual, self.population_size)  # rounding can overshoot by one

            for bit in range(1, self.total_string_length + 1):
                self.strings[individual, bit] = self.elite_string[bit]
            self.fitness[individual] = self.elite_fitness
            for unknown in range(1, self.number_of_unknowns + 1):
                self.integers[individual, unknown] = self.elite_integers[unknown]
                self.unknowns[individual, unknown] = self.elite_unknowns[unknown]

            fittest_individual = individual

        # Whoever leads now is the one to beat next time.
        for bit in range(1, self.total_string_length + 1):
            self.elite_string[bit] = self.strings[fittest_individual, bit]
        self.elite_fitness = self.fitness[fittest_individual]
        for unknown in range(1, self.number_of_unknowns + 1):
            self.elite_integers[unknown] = self.integers[fittest_individual, unknown]
            self.elite_unknowns[unknown] = self.unknowns[fittest_individual, unknown]

        return fittest_individual

    def find_fitness(self) -> None:
        """Score every individual on the problem."""
        for individual in range(1, self.population_size + 1):
            self.fitness[individual] = single_score(self.problem, self.unknowns[individual, 1:])
            if self.fitness[individual] < 0:  # the wheel has no room for a negative slot
                self.fitness[individual] = 0

    def find_integers(self) -> None:
        """Read each substring as a binary number, working leftwards from the last bit."""
        for individual in range(1, self.population_size + 1):
            bit = self.total_string_length + 1
            for unknown in range(self.number_of_unknowns, 0, -1):
                self.integers[individual, unknown] = 0
                for string_bit in range(1, self.substring_length + 1):
                    bit = bit - 1
                    if self.strings[individual, bit] == 1:
                        self.integers[individual, unknown] += 2 ** (string_bit - 1)

    def find_unknowns(self) -> None:
        """Spread the integers evenly over each unknown's range (equation 2.7)."""
        self.find_integers()

        for individual in range(1, self.population_size + 1):
            for unknown in range(1, self.number_of_unknowns + 1):
                lower, upper = self.range[1, unknown], self.range[2, unknown]
                product = Single(self.integers[individual, unknown]) * (upper - lower)
                # BASIC's power is double precision, which widens the rest of the sum.
                largest_integer = np.float64(2**self.substring_length - 1)
                self.unknowns[individual, unknown] = lower + product / largest_integer

    def initial_population(self) -> None:
        """Toss a coin for every bit of generation 1."""
        for individual in range(1, self.population_size + 1):
            for bit in range(1, self.total_string_length + 1):
                if self.rnd() > 0.5:
                    self.strings[individual, bit] = 1
                else:
                    self.strings[individual, bit] = 0

        self.find_unknowns()

    def mutate(self) -> None:
        """Give every bit of every child its own small chance to flip (§2.5)."""
        for individual in range(1, self.population_size + 1):
            for bit in range(1, self.total_string_length + 1):
                if self.rnd() <= self.mutation_probability:
                    if self.new_strings[individual, bit] == 1:
                        self.new_strings[individual, bit] = 0
                    else:
                        self.new_strings[individual, bit] = 1

    def no_crossover(self, mate1: int, mate2: int, new_individual: int) -> None:
        """Make two children that are copies of their parents.

        Args:
            mate1, mate2: the parents' rows in `strings`.
            new_individual: the first of the children's two rows in `new_strings`.
        """
        for bit in range(1, self.total_string_length + 1):
            self.new_strings[new_individual, bit] = self.strings[mate1, bit]
            self.new_strings[new_individual + 1, bit] = self.strings[mate2, bit]

    def open_files(self) -> None:
        """Get ready to add to LGADOS.RES and to replace LGADOS.ALL, once the run has succeeded."""
        self.files = ResultsFiles(self.out, append_to="LGADOS.RES", overwrite="LGADOS.ALL")

    def print_generation(
        self, generation: int, mean_fitness: Single, fittest_individual: int
    ) -> None:
        """Write one line about the best individual, then one line for each individual.

        Args:
            generation: its number, from 1.
            mean_fitness, fittest_individual: from `statistics`.
        """
        line = [number(generation), number(self.fitness[fittest_individual]), number(mean_fitness)]
        for unknown in range(1, self.number_of_unknowns + 1):
            line.append(number(self.unknowns[fittest_individual, unknown]))
        if self.screen:
            print("".join(f"{item:<14}" for item in line).rstrip(), file=self.screen)
        print(",".join(line), file=self.files.res)

        for individual in range(1, self.population_size + 1):
            line = [number(generation), number(self.fitness[individual])]
            for unknown in range(1, self.number_of_unknowns + 1):
                line.append(number(self.unknowns[individual, unknown]))
            for bit in range(1, self.total_string_length + 1):
                line.append(str(self.strings[individual, bit]))
            print(",".join(line) + ",", file=self.files.all)

    def replace(self) -> None:
        """Let the children take the place of their parents."""
        for individual in range(1, self.population_size + 1):
            for bit in range(1, self.total_string_length + 1):
                self.strings[individual, bit] = self.new_strings[individual, bit]

        self.new_strings.fill(0)

    def scaling(
        self,
        scaling_constant: Single,
        fittest_individual: int,
        sum_fitness: Single,
        mean_fitness: Single,
    ) -> tuple[Single, Single]:
        """Tilt fitness about its mean until the best is `scaling_constant` times the mean (§3.1).

        Args:
            scaling_constant: 0 turns scaling off.
            fittest_individual, sum_fitness, mean_fitness: from `statistics`.

        Returns:
            The new sum and mean, which change only by rounding or if a value is clipped.
        """
        if scaling_constant != 0 and self.fitness[fittest_individual] - mean_fitness > 0:
            lead = self.fitness[fittest_individual] - mean_fitness
            a = (scaling_constant - 1) * mean_fitness / lead
            b = (1 - a) * mean_fitness

            sum_fitness = Single(0)
            for individual in range(1, self.population_size + 1):
                self.fitness[individual] = a * self.fitness[individual] + b
                if self.fitness[individual] < 0:
                    self.fitness[individual] = 0
                sum_fitness = sum_fitness + self.fitness[individual]

            mean_fitness = sum_fitness / self.population_size

        return sum_fitness, mean_fitness

    def selection(self, sum_fitness: Single) -> int:
        """Spin the roulette wheel once (§2.6).

        Args:
            sum_fitness: the total after scaling, which is the whole way round the wheel.

        Returns:
            The row of the individual that it stops at.
        """
        sum = Single(0)
        individual = 0
        roulette_wheel = self.rnd() * sum_fitness

        while True:
            individual = individual + 1
            sum = sum + self.fitness[individual]
            if sum >= roulette_wheel or individual == self.population_size:
                break

        mate = individual
        return mate

    def statistics(self) -> tuple[Single, Single, int]:
        """Sum up the generation, after any elitism.

        Returns:
            The mean fitness, the total, and the row of the fittest individual.
        """
        fittest_individual = 0  # stays 0 if nobody scores above zero
        max_fitness = Single(0)

        for individual in range(1, self.population_size + 1):
            if self.fitness[individual] > max_fitness:
                max_fitness = self.fitness[individual]
                fittest_individual = individual

        if self.elitism:
            fittest_individual = self.elite(fittest_individual)

        sum_fitness = Single(0)
        for individual in range(1, self.population_size + 1):
            sum_fitness = sum_fitness + self.fitness[individual]

        mean_fitness = sum_fitness / self.population_size
        return mean_fitness, sum_fitness, fittest_individual


def run(
    problem: Problem,
    settings: Settings | None = None,
    seed: float | Seed = None,
    *,
    out: str | PathLike[str] | None = None,
    screen: TextIO | None = None,
) -> Result:
    """Run LGADOS once.

    Args:
        problem: what to maximise.
        settings: how; by default, as in the listing.
        seed: the number given to RANDOMIZE. If None, one is chosen, and the result reports it.
        out: a folder for LGADOS.RES and LGADOS.ALL. If None, no file is written.
        screen: where to print a line for each generation, such as `sys.stdout`.

    Returns:
        The `lga.Result` of the run, with every generation in its `history`.

    Example:
        The BASIC program gives these same numbers after RANDOMIZE 1.

        >>> result = lga.lgados.run(lga.problems.LISTING, lga.Settings(generations=3), seed=1)
        >>> print(result.best_fitness.round(4), result.mean_fitness.round(4))
        [[1.571  1.5941 1.5941]] [[0.4017 0.6922 0.9159]]
    """
    return Lgados(problem, settings, seed, out=out, screen=screen).main()
