"""Whole problems, each stated in one module and solved on the engine."""

from lga._core.later import submodules

__all__: list[str] = []
__getattr__ = submodules(__name__)
