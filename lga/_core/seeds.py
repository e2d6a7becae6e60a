"""A `seed` is a whole number, a NumPy `Generator` to draw from, or None for a fresh start."""

import secrets

import numpy as np
from numpy.random import BitGenerator, Generator, SeedSequence

from lga._core.checks import whole_number

Seed = int | Generator | None


def fresh_seed() -> int:
    """Choose a seed that is short enough to type again."""
    return secrets.randbelow(1_000_000)


def given_seed(seed: object, name: str = "The seed") -> int | None:
    """Check a number, or draw one from a generator. A result reports it, so can be made again."""
    if isinstance(seed, Generator):
        return int(seed.integers(2**53))  # the most that the port's double precision holds
    return None if seed is None else whole_number(name, seed, 0)


def chosen_seed(seed: Seed) -> int:
    """Do the same but, if no seed was given, choose one."""
    number = given_seed(seed)
    return fresh_seed() if number is None else number


def generator(seed: Seed) -> Generator:
    """Give the generator itself, or one made from the number or whatever else NumPy takes."""
    is_numpys = isinstance(seed, Generator | BitGenerator | SeedSequence) or np.ndim(seed) == 1  # type: ignore[arg-type]
    return np.random.default_rng(seed if is_numpys else given_seed(seed))
