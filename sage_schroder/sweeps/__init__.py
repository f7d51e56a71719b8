"""Go through a finite set by ranges of ranks: on one core or on Dask, with checkpoints."""
