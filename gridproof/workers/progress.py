"""A progress bar on standard error, if that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(label: str, total: int | None, done: int) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the number of shards done. Only that call redraws."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TextColumn("shards"),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        # A thread that redraws could hold a lock at the moment a worker is forked.
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    # rich reckons in floats, which a hopeless search can overflow.
    task = bar.add_task(label, total=total if total and total < 2**53 else None, completed=done)
    with bar:
        yield lambda count: bar.update(task, completed=count, refresh=True)
