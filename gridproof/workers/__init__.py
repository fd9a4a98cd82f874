"""Long computations: worker processes that can be ended, clusters, and the shards of a search."""
