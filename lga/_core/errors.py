"""The errors and warnings that a user can cause, and so can mend."""


class InputError(ValueError):
    """A problem, setting, formula or file cannot be used. The message says why.

    It is a `ValueError`, and catching it catches a `FitnessError` too.
    """


class FitnessError(InputError):
    """A fitness function or a constraint gave something that cannot be used as a score.

    Most often that is NaN, infinity, a complex number or the wrong number of values. To rank
    undefined points last and carry on, give the `Problem` `undefined="worst"`.
    """


class FitnessWarning(UserWarning):
    """The fitness values are legal, but may not do what you meant.

    For example, some are negative, which a roulette wheel cannot use as they stand, or a vectorized
    function scores an individual differently alone and among others.
    """
