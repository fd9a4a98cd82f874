"""Shows a run: as a page, as a figure, in a notebook, and in the index of the claims."""
