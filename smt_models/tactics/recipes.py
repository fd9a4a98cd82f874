"""The kernel's ways to make a fact, with a note of each call so that `replay` can repeat it."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from attrs import frozen

from smt_models.trusted import kernel
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import Symbol

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made")


@frozen(eq=False)
class Recipe:
    make: Callable[..., Any]
    arguments: tuple[Any, ...]
    made: tuple[Any, ...]
    """The new symbols, if any, and then the fact."""


RECIPE_OF: dict[Fact | Symbol, Recipe] = {}


def products(made: Any) -> tuple[Any, ...]:
    if isinstance(made, Fact):
        return (made,)
    symbols, law = made
    return (*symbols, law) if isinstance(symbols, list) else made


def _noted(make: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
    def noting(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Made:
        assert not keywords, "a recipe lists its arguments in order"
        recipe = Recipe(make, arguments, products(made := make(*arguments, **keywords)))
        RECIPE_OF.update(dict.fromkeys(recipe.made, recipe))
        return made

    return noting


prove, define, recurse = _noted(kernel.prove), _noted(kernel.define), _noted(kernel.recurse)
choose, least = _noted(kernel.choose), _noted(kernel.least)
