"""The options of a sweep. They are checked also where a formula makes the sweep needless."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from sage_schroder.support.arguments import natural, quote
from sage_schroder.support.environment import require


class SweepOptions(NamedTuple):
    """Where the work is done, and where it is kept."""

    client: Any
    workers: int | None
    checkpoint: Path | None


def sweep_options(
    client: object = None, workers: object = None, checkpoint: object = None
) -> SweepOptions:
    """Return the options as a user gave them, checked."""
    if client is not None and workers is not None:
        raise ValueError("give client or workers, not both")
    if client is not None and not isinstance(
        client, require("dask", "running on a cluster").Client
    ):
        raise ValueError(f"client must be a dask.distributed.Client, not {quote(client)}")
    return SweepOptions(
        client,
        None if workers is None else natural(workers, "the number of workers", least=1),
        None if checkpoint is None else _file_to_write(checkpoint),
    )


def _file_to_write(checkpoint: object) -> Path:
    if not isinstance(checkpoint, (str, os.PathLike)):
        raise ValueError(f"checkpoint must be a path, not {quote(checkpoint)}")
    path = Path(checkpoint).expanduser().resolve()
    if not path.parent.is_dir():
        raise ValueError(f"the checkpoint {path} cannot be written: its folder does not exist")
    if path.exists() and not path.is_file():
        raise ValueError(f"the checkpoint {path} is not a file")
    return path
