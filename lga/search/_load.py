"""Opening what `Result.save` and `Search.save` wrote."""

from os import PathLike
from pathlib import Path
from typing import Any

from lga._core.errors import InputError
from lga._io import archive, problems, results
from lga._io.archive import Arrays, Header, unprefixed
from lga.engine import Search
from lga.population import Individuals
from lga.problem import Problem
from lga.result import History, Individual, Result
from lga.settings import Settings


def load(path: str | PathLike[str], problem: Problem | None = None, **options: Any) -> Any:
    """Give back a saved `Result` or `Search`. The file holds no code, so it is safe to open.

    Args:
        path: a file that `Result.save` or `Search.save` wrote.
        problem: the one that was saved, if you need its functions again, or options of a `Choice`
            that are not plain values. It is refused if its unknowns differ.
        options: for a search, any operators of your own that it uses, an `observer`, or `settings`
            with more generations.

    Returns:
        Whichever was saved. Unless you gave the `problem`, its functions cannot be called.

    Example:
        >>> result = lga.evolve(lga.problems.F1, seed=7)
        >>> result.save("sphere.npz")
        >>> again = lga.load("sphere.npz")
        >>> again.seed, again.best.string == result.best.string
        (7, True)
    """
    path = Path(path)
    remedy = "lga.load opens what result.save and search.save write."
    kind, header, arrays = archive.read(path, "a saved result or search", remedy)
    if kind not in ("result", "search"):
        call = "solve" if kind == "journal" else "evolve"
        raise InputError(f"{path} is a checkpoint. Give it to lga.{call} again, as checkpoint=...")
    problem = problems.unpacked(header["problem"], problem, path)
    if kind == "search":
        return Search._unpacked(path, header, arrays, problem, options)
    if options:
        raise InputError(f"{path} holds a result, which takes no {', '.join(options)}.")
    return _result(header, arrays, problem)


def _result(header: Header, arrays: Arrays, problem: Problem) -> Result:
    """Rebuild a result from what `Result.save` wrote."""
    history, final, bests = (unprefixed(name, arrays) for name in ("history", "final", "best"))
    interval = header["facts"]["interval"]
    curves: dict[str, Any] = {name: arrays[name] for name in results.CURVES}
    return Result(
        **curves,
        **header["facts"] | {"interval": interval and tuple(interval)},
        problem=problem,
        settings=Settings(**header["settings"]),
        best_of_runs=tuple(
            Individual(genes, unknowns, float(fitness), float(violation), _space=problem._space)
            for genes, unknowns, fitness, violation in zip(
                *(bests.get(name, ()) for name in results.MEMBERS), strict=True
            )
        ),
        history=History(**history) if history else None,
        final=Individuals(**final) if final else None,
        _grid_steps=arrays.get("grid_steps"),
    )
