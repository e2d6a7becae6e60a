"""Every public name explains itself, and its example runs. The reference is made from these."""

import doctest
import inspect
import pkgutil
import random
import re
from functools import cached_property
from importlib import import_module

import numpy as np
import pytest

import lga
from lga.course._notebooks import all_notebooks, cells_of, source_of

MODULES = ["lga"] + [
    module.name for module in pkgutil.walk_packages(lga.__path__, "lga.") if "._" not in module.name
]
EVERYDAY = re.compile(r"lga\.(\w+|(operators|analysis|plots|problems)\.[\w.]+|lgados\.run)")
COURSE_CODE = "\n".join(
    source_of(cell)
    for path in all_notebooks()
    for cell in cells_of(path)
    if cell["cell_type"] == "code"
)
AUTHOR = r"[A-Z][\w-]+"
CITATION = re.compile(
    rf"{AUTHOR}[,'s ]*(§\d|\(?(19|20)\d\d|Appendix|Table \d|Algorithm \d|Exercise \d)"
)


def public_things():
    """Name each public function, class, method and property once, by its shortest path."""
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            item = getattr(module, name)
            if inspect.isfunction(item) or inspect.isclass(item):
                found.setdefault(item, f"{module.__name__}.{name}")
            for each, member in vars(item).items() if inspect.isclass(item) else ():
                is_code = inspect.isroutine(member) or isinstance(
                    member, property | cached_property
                )
                is_code = is_code and each not in getattr(item, "__dataclass_fields__", ())
                if is_code and not each.startswith("_"):
                    found.setdefault(getattr(item, each), f"{found[item]}.{each}")
    return {path: thing for thing, path in found.items()}


THINGS = public_things()
FUNCTIONS = [
    path for path, thing in THINGS.items() if inspect.isfunction(thing) or inspect.ismethod(thing)
]
CLASSES = [path for path, thing in THINGS.items() if inspect.isclass(thing)]


def section(thing, *titles):
    pattern = rf"(?m)^(?:{'|'.join(titles)}):\n((?:    .*\n|\n)+)"
    return "".join(re.findall(pattern, inspect.getdoc(thing) + "\n"))


def described(text):
    return set(re.findall(r"\w+", " ".join(re.findall(r"(?m)^    ([\w*][\w*, ]*):\s", text))))


def arguments_of(thing):
    return {
        name for name in inspect.signature(thing).parameters if name != "self" and name[0] != "_"
    }


def is_for_students(path):
    """The everyday functions, and any other that a notebook calls."""
    *_, owner, name = path.split(".")
    if owner[0].isupper():
        return False  # a method is shown in its class's example
    is_called = re.search(rf"\b{name}\(", COURSE_CODE) and re.search(rf"\b{owner}\b", COURSE_CODE)
    return bool(is_called or (EVERYDAY.fullmatch(path) and path not in CLASSES))


@pytest.mark.parametrize("path", THINGS)
def test_it_has_a_docstring(path):
    assert THINGS[path].__doc__


@pytest.mark.parametrize("path", THINGS)
def test_no_words_are_mistaken_for_a_type(path):
    """Sphinx takes what precedes a colon for one, in the first line of a result or a property."""
    thing = THINGS[path]
    text = section(thing, "Returns", "Yields") if callable(thing) else inspect.getdoc(thing)
    assert ":" not in re.sub("`.*?`", "", text.partition("\n")[0])


@pytest.mark.parametrize("path", FUNCTIONS)
def test_a_function_gives_its_arguments_and_its_result(path):
    function = THINGS[path]
    assert described(section(function, "Args")) == arguments_of(function)
    gives_nothing = inspect.signature(function).return_annotation is None
    assert gives_nothing or section(function, "Returns", "Yields").strip()


@pytest.mark.parametrize(
    "path", [path for path in CLASSES if not issubclass(THINGS[path], Exception)]
)
def test_a_class_gives_what_it_is_made_from(path):
    kinds = [kind for kind in THINGS[path].__mro__ if kind.__module__.startswith("lga.")]
    text = "".join(section(kind, "Args", "Attributes") for kind in kinds)
    assert arguments_of(THINGS[path]) <= described(text)


@pytest.mark.parametrize("path", filter(is_for_students, FUNCTIONS + CLASSES))
def test_what_a_student_calls_has_an_example(path):
    assert ">>> " in section(THINGS[path], "Example")


@pytest.mark.parametrize(
    "path", [path for path in FUNCTIONS if path.count(".") == 3 and ".operators." in path]
)
def test_an_operator_cites_its_source(path):
    assert CITATION.search(" ".join(THINGS[path].__doc__.split()))


@pytest.mark.parametrize(
    "path", [path for path in THINGS if ">>> " in (THINGS[path].__doc__ or "")]
)
def test_an_example_runs_as_shown(path, tmp_path, monkeypatch):
    """It may assume `import lga` and `import numpy as np`, and nothing else."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("secrets.randbelow", random.Random(0).randrange)  # for any with no seed
    text = inspect.getdoc(THINGS[path])
    example = doctest.DocTestParser().get_doctest(text, {"lga": lga, "np": np}, path, None, None)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    report = []
    assert runner.run(example, out=report.append).failed == 0, "".join(report)
