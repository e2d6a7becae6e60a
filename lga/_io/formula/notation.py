"""Rewriting the notation of textbooks and calculators as Python's: `√|x|` as `sqrt(abs(x))`.

A formula is operands with an operator between each two. A product always needs its *, because
readers disagree about 1/2x and e^2x. That also tells a bar that opens from a bar that closes.
"""

import re

from lga._core.errors import InputError
from lga._io.formula import words
from lga._io.formula.symbols import END, Symbol, symbols

_OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/", "%": "%", "^": "**"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
# Each opening bracket, the one that closes it, and the function that the pair stands for.
_BRACKETS = {"(": (")", ""), "|": ("|", "abs"), "⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil")}


def as_python(formula: str) -> str:
    """Give the same arithmetic in Python's spelling, or say what is wrong with it."""
    reader = _Reader(formula)
    if reader.ahead is END:
        raise InputError("The formula is empty. Try something like x1^2 + sin(x2).")
    source = reader.chain()
    reader.close("")
    return source


class _Reader:
    """Goes through a formula's symbols. Each method reads one part, and returns it as Python."""

    def __init__(self, formula: str) -> None:
        self.formula, self.last = formula, END
        self.left = symbols(formula)[::-1]

    @property
    def ahead(self) -> Symbol:
        return self.left[-1] if self.left else END

    def take(self) -> Symbol:
        self.last = self.left.pop() if self.left else END
        return self.last

    def chain(self) -> str:
        """Read operands and operators. Python's parser will know which operator comes first."""
        parts = []
        while True:
            while self.ahead.text in ("+", "-"):
                parts.append(self.take().text)
            parts.append(self.operand())
            if self.ahead.kind == "raised":
                parts += ["**", self.take().text]
                if self.power_is_next():
                    raise self.error("A power of a power needs brackets: (x^2)^3 or x^(2^3)")
            if self.ahead.text not in _OPERATORS:
                return " ".join(parts)
            parts.append(_OPERATORS[self.take().text])

    def operand(self) -> str:
        before, symbol = self.last, self.take()
        if symbol.kind in ("number", "fraction"):
            return symbol.text
        if symbol.kind == "name":
            return self.call(symbol.text) if words.function_named(symbol.text) else self.value()
        if symbol.text in _BRACKETS:
            closer, function = _BRACKETS[symbol.text]
            inside = self.chain()
            self.close(closer)
            return f"{function}({inside})"
        if symbol.text in _ROOTS:
            if self.ahead.text in ("+", "-"):
                raise self.error("Put brackets round all that is under the root: √(-x)")
            inside = self.operand()
            if self.power_is_next():
                raise self.error("Show with brackets how far the root reaches: √(x^2) or (√x)^2")
            return f"{_ROOTS[symbol.text]}({inside})"
        raise self.no_operand(before, symbol)

    def value(self) -> str:
        """Check the name just taken, which should be an unknown or a constant."""
        name, is_called = self.last.text, self.ahead.text == "("
        if not words.is_value(name):
            raise words.no_such_function(name) if is_called else words.no_such_name(name)
        if name == "pi" and [symbol.text for symbol in self.left[-2:]] == [")", "("]:
            del self.left[-2:]  # a spreadsheet's PI()
        return name

    def call(self, name: str) -> str:
        """Read what follows a function's name: perhaps a power, and then its arguments."""
        power = self.power_of_function(name)
        if power == "-1" and name in words.INVERSES:
            name, power = words.INVERSES[name], ""
        if power and not power.isdigit():
            raise self.error(f"Put the power after the brackets, as in {name}(x)^{power}")
        if self.ahead.text == "|":  # as in ln|x|
            arguments = [self.operand()]
            if self.power_is_next():
                raise self.error(f"Show what the power is of: {name}(|x|^2) or {name}(|x|)^2")
        elif self.ahead.text == "(":
            arguments = self.arguments()
        else:
            example = f"{name}(x1)" + (f"^{power}" if power else "")
            raise InputError(f"In the formula, {name} needs brackets, as in {example}.")
        call = f"{name}({', '.join(arguments)})"
        return f"({call} ** {power})" if power else call

    def power_of_function(self, name: str) -> str:
        """Read the power in sin²(x), sin^2(x) or sin^(-1)(x), if there is one."""
        if self.ahead.kind == "raised":
            return self.take().text
        if self.ahead.text != "^":
            return ""
        self.take()
        sign = self.take().text if self.ahead.text == "-" else ""
        if self.ahead.kind != "number" and self.ahead.text != "(":
            raise self.error(f"Put the power after the brackets, as in {name}(x)^2")
        return re.sub("[() ]", "", sign + self.operand())

    def arguments(self) -> list[str]:
        self.take()
        arguments = []
        while self.ahead.text != ")":
            arguments.append(self.chain())
            if self.ahead.text != ",":
                break
            self.take()
        self.close(")")
        return arguments

    def power_is_next(self) -> bool:
        return self.ahead.kind == "raised" or self.ahead.text == "^"

    def close(self, closer: str) -> None:
        """Take the symbol that must end a chain, or else explain the one that does."""
        before, symbol = self.last, self.take()
        if symbol.text == closer:
            return
        if symbol.text == ",":
            raise self.error(
                "It may hold only arithmetic, so a comma can only part a function's arguments. "
                "Write a decimal as 1.5, and a thousand as 1000"
            )
        if "|" in (closer, symbol.text) and self.formula.count("|") % 2:
            raise self.error("Its bars do not match. They go in pairs, as in |x - 1|")
        closes_too_soon = symbol.text == "|" and self.ahead.text == closer != ""
        if symbol is END or symbol.text in (")", "⌋", "⌉") or closes_too_soon:
            raise self.error("Its brackets do not match")
        raise self.error(_missing_operator(before, symbol))

    def no_operand(self, before: Symbol, symbol: Symbol) -> InputError:
        if symbol.kind == "raised":
            return self.error(
                f"The power {symbol.typed!r} has nothing to raise. Write a root or a fractional "
                "power with ^ and brackets, as in x^(1/3)"
            )
        if before.text == symbol.text == "/":
            return self.error("It may hold only arithmetic. For a whole quotient, write floor(x/2)")
        if symbol is END and before.text == "|":
            return self.error("Its bars do not match. They go in pairs, as in |x - 1|")
        place = "at the end" if symbol is END else f"before {symbol.typed!r}"
        return self.error(f"It may hold only arithmetic, and a number or name is missing {place}")

    def error(self, remedy: str) -> InputError:
        return InputError(f"Cannot read the formula {self.formula[:80]!r}. {remedy}.")


def _missing_operator(before: Symbol, symbol: Symbol) -> str:
    """Say what should stand between two operands."""
    pair = f"{before.typed!r} and {symbol.typed!r}"
    if symbol.text == "mod":
        return "Write a remainder as mod(x, 2) or x % 2"
    if symbol.kind == "name" and not words.function_named(symbol.text):
        if before.kind == "number" and re.fullmatch(r"e|d[0-9]*", symbol.text):
            return "For a multiple of e write 2*e, and for a power of ten 2e-3, with no spaces"
        if not words.is_value(symbol.text):
            return (
                f"It may hold only arithmetic, and nothing joins {pair}. Write each * of a "
                "product, and call the unknowns x1, x2, ... (or x, y and z)"
            )
    if before.kind == "number" and symbol.kind in ("number", "fraction"):
        return f"Nothing joins {pair}. Write one number, such as 1000 or 1.5, or add an operator"
    if before.kind == "raised" and symbol.kind == "number":
        return f"Nothing joins {pair}. For a product write x^2*3, and for one power x^23 or x^2.5"
    if symbol.text == "(":
        numbered = ". The unknowns are x1, x2, ..., with no brackets" if before.text == "x" else ""
        return f"It needs a * before the bracket that follows {before.typed!r}{numbered}"
    return f"A product needs a * between {pair}, as in 2*x1"
