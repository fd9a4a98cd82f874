"""Long computations: worker processes that can be ended, clusters, and checkpoints."""
