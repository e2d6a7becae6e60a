"""Other authors' genetic algorithms, each a thin arrangement of the engine."""

from lga._core.later import submodules

__all__: list[str] = []
__getattr__ = submodules(__name__)
